package dev.spillover.internal.neighbours;

import dev.spillover.SpilloverException;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.sparse.Csr;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.triangulate.IncrementalDelaunayTriangulator;
import org.locationtech.jts.triangulate.quadedge.LocateFailureException;
import org.locationtech.jts.triangulate.quadedge.QuadEdge;
import org.locationtech.jts.triangulate.quadedge.QuadEdgeSubdivision;
import org.locationtech.jts.triangulate.quadedge.Vertex;

/** Links along the Delaunay triangulation. Units at one place are linked, and share their links. */
final class Delaunay {
  private Delaunay() {}

  static Csr links(Sites original, Workers workers) {
    KdTree tree = new KdTree(original.flattened());
    Sites sites = tree.sites;
    int[] place = Places.firstAtSamePlace(sites.coordinates());
    Csr edges = edges(sites, place, workers);
    Csr members = Links.membersOf(place, place.length);
    return Links.collect(
            place.length,
            () ->
                (site, out) -> {
                  Links.listRow(members, place[site], out);
                  Links.listRow(edges, place[site], other -> Links.listRow(members, other, out));
                },
            workers)
        .renumbered(tree.unitAt, place.length);
  }

  private static Csr edges(Sites sites, int[] place, Workers workers) {
    Envelope box = new Envelope();
    IntStream.range(0, place.length)
        .forEach(site -> box.expandToInclude(sites.at(site, 0), sites.at(site, 1)));
    box.expandBy(box.getDiameter() == 0 ? 1 : 0);
    QuadEdgeSubdivision mesh = new QuadEdgeSubdivision(box, 0);
    IncrementalDelaunayTriangulator triangulator = new IncrementalDelaunayTriangulator(mesh);
    // Ever denser rounds, each in the tree's order: the walks stay short and the flips few.
    for (int stride = 1 << 30; stride > 0; stride >>= 2) {
      workers.stopIfInterrupted();
      for (long site = 0; site < place.length; site += stride) {
        if (place[(int) site] == site && (stride == 1 << 30 || site / stride % 4 != 0)) {
          insert(
              triangulator,
              new Vertex(sites.at((int) site, 0), sites.at((int) site, 1), (double) site));
        }
      }
    }
    IntStream.Builder from = IntStream.builder();
    IntStream.Builder to = IntStream.builder();
    for (Object each : mesh.getEdges()) {
      QuadEdge edge = (QuadEdge) each;
      if (!mesh.isFrameEdge(edge)) {
        from.add((int) edge.orig().getZ()).add((int) edge.dest().getZ());
        to.add((int) edge.dest().getZ()).add((int) edge.orig().getZ());
      }
    }
    int[] rows = from.build().toArray();
    return Csr.ofEntries(
        place.length, rows, to.build().toArray(), new double[rows.length], rows.length);
  }

  private static void insert(IncrementalDelaunayTriangulator triangulator, Vertex vertex) {
    try {
      triangulator.insertSite(vertex);
    } catch (LocateFailureException e) {
      throw new SpilloverException(
          "the points are too nearly in line, or too nearly at one place, to triangulate; round the coordinates, or use --knn",
          e);
    }
  }
}
