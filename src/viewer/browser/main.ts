import { byId } from './dom.js';
import { showFacts } from './facts.js';
import { connectPanel, updatePanel } from './panel.js';
import { readModel } from './read-model.js';
import { Viewer } from './viewer.js';

try {
  const model = await readModel();
  showFacts(model);
  const viewer: Viewer = new Viewer(model, byId('canvas'), (keptCount) =>
    updatePanel(viewer.settings, model.summary, keptCount),
  );
  connectPanel(viewer, model.summary);
} catch (error) {
  byId('status').textContent = `This page needs WebGL 2 and enough memory for the mesh. ${error}`;
  throw error;
}
