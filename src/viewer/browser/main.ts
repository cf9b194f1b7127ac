import { byId } from './dom.js';
import { showFacts } from './facts.js';
import { Panel } from './panel.js';
import { readModel } from './read-model.js';
import { Viewer } from './viewer.js';

try {
  const model = await readModel();
  showFacts(model);
  const viewer = new Viewer(model, byId('canvas'), () => panel.update());
  const panel: Panel = new Panel(viewer, model);
} catch (error) {
  byId('status').textContent = `This page needs WebGL 2 and enough memory for the mesh. ${error}`;
  throw error;
}
