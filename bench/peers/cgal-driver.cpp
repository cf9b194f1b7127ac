// Meshes one domain with CGAL's parallel Mesh_3, and prints the figures as one line of JSON.
//
//   cgal-driver KIND PATH RADIUS THREADS IMPROVE
//
// KIND is sphere (PATH is ignored), surface, creased-surface or image. RADIUS bounds the
// circumradius of cells and of surface balls. IMPROVE is 1 for sliver removal, or 0.
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Image_3.h>
#include <CGAL/Labeled_mesh_domain_3.h>
#include <CGAL/Mesh_complex_3_in_triangulation_3.h>
#include <CGAL/Mesh_criteria_3.h>
#include <CGAL/Mesh_triangulation_3.h>
#include <CGAL/Polyhedral_mesh_domain_with_features_3.h>
#include <CGAL/make_mesh_3.h>
#include <sys/resource.h>
#include <tbb/global_control.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <string>

namespace {

namespace named = CGAL::parameters;
using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using LabelDomain = CGAL::Labeled_mesh_domain_3<Kernel>;
using SurfaceDomain = CGAL::Polyhedral_mesh_domain_with_features_3<Kernel>;
using Clock = std::chrono::steady_clock;

struct Settings {
  double radius;
  bool improve;
};

struct AngleTally {
  double smallest = 180;
  std::size_t outside = 0;
  std::size_t count = 0;

  void add(double degrees) {
    smallest = std::min(smallest, degrees);
    outside += degrees < 30 || degrees > 150;
    ++count;
  }
};

template <class Complex> AngleTally tallyDihedrals(const Complex &complex) {
  // Each row is an edge, then the two corners off it.
  constexpr int edges[6][4] = {{0, 1, 2, 3}, {0, 2, 1, 3}, {0, 3, 1, 2},
                               {1, 2, 0, 3}, {1, 3, 0, 2}, {2, 3, 0, 1}};
  AngleTally tally;
  const auto end = complex.cells_in_complex_end();
  for (auto cell = complex.cells_in_complex_begin(); cell != end; ++cell) {
    for (const auto &edge : edges) {
      const auto at = [&](int i) { return cell->vertex(edge[i])->point().point(); };
      tally.add(std::abs(CGAL::approximate_dihedral_angle(at(0), at(1), at(2), at(3))));
    }
  }
  return tally;
}

long peakBytes() {
  rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss * 1024;
}

// The clock starts before the domain's search structures are built, and after any file is read.
template <class Domain>
void meshAndReport(const Domain &domain, const Settings &settings, Clock::time_point started) {
  using Triangulation =
      typename CGAL::Mesh_triangulation_3<Domain, CGAL::Default, CGAL::Parallel_tag>::type;
  using Complex = CGAL::Mesh_complex_3_in_triangulation_3<Triangulation>;

  const CGAL::Mesh_criteria_3<Triangulation> criteria(
      named::cell_size = settings.radius, named::cell_radius_edge_ratio = 2,
      named::facet_size = settings.radius, named::facet_angle = 25,
      named::edge_size = 1.5 * settings.radius);
  // A time limit of zero means none, so that the angles do not depend on the machine's speed.
  const auto perturb =
      settings.improve ? named::perturb(named::time_limit = 0) : named::no_perturb();
  const auto exude = settings.improve ? named::exude() : named::no_exude();

  const Complex complex = CGAL::make_mesh_3<Complex>(domain, criteria, perturb, exude);
  const double seconds = std::chrono::duration<double>(Clock::now() - started).count();

  const AngleTally angles = tallyDihedrals(complex);
  if (angles.count == 0) throw std::runtime_error("the mesh is empty");
  std::cout << "{\"tets\":" << complex.number_of_cells_in_complex() << ",\"seconds\":" << seconds
            << ",\"peakBytes\":" << peakBytes() << ",\"minDihedral\":" << angles.smallest
            << ",\"badAngleShare\":" << double(angles.outside) / angles.count << "}" << std::endl;
}

double unitSphere(const Kernel::Point_3 &point) {
  return (point - CGAL::ORIGIN).squared_length() - 1;
}

void meshSphere(const Settings &settings) {
  const auto started = Clock::now();
  const Kernel::Sphere_3 bounds(CGAL::ORIGIN, 1.5 * 1.5);
  const double relativeError = 1e-7;
  meshAndReport(LabelDomain::create_implicit_mesh_domain(unitSphere, bounds, relativeError),
                settings, started);
}

void meshImage(const std::string &path, const Settings &settings) {
  CGAL::Image_3 image;
  if (!image.read(path)) throw std::runtime_error("cannot read the image " + path);
  const auto started = Clock::now();
  meshAndReport(LabelDomain::create_labeled_image_mesh_domain(image), settings, started);
}

void meshSurface(const std::string &path, bool keepCreases, const Settings &settings) {
  CGAL::Mesh_polyhedron_3<Kernel>::type polyhedron;
  std::ifstream file(path);
  file >> polyhedron;
  if (!file) throw std::runtime_error("cannot read the surface " + path);
  const auto started = Clock::now();
  SurfaceDomain domain(polyhedron);
  if (keepCreases) domain.detect_features();
  meshAndReport(domain, settings, started);
}

}  // namespace

int main(int argc, char **argv) try {
  if (argc != 6) throw std::runtime_error("expected KIND PATH RADIUS THREADS IMPROVE");
  const std::string kind = argv[1];
  const std::string path = argv[2];
  const Settings settings{std::stod(argv[3]), std::stoi(argv[5]) != 0};
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, std::stoi(argv[4]));

  if (kind == "sphere") meshSphere(settings);
  else if (kind == "image") meshImage(path, settings);
  else if (kind == "surface") meshSurface(path, false, settings);
  else if (kind == "creased-surface") meshSurface(path, true, settings);
  else throw std::runtime_error("unknown kind " + kind);
} catch (const std::exception &error) {
  std::cerr << "cgal-driver: " << error.what() << '\n';
  return 1;
}
