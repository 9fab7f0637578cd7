package dev.spillover.internal.neighbours;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.data.Shapes;
import dev.spillover.internal.parallel.Workers;
import dev.spillover.internal.weights.Links;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.index.hprtree.HPRtree;

/**
 * Links between polygons that share a point (queen) or a stretch of border (rook).
 *
 * <p>Most borders are drawn through the same vertices on both sides, and are matched by hashing.
 * Only the edges that have no such twin are compared by distance, which finds corners that meet the
 * middle of an edge, and gaps up to the tolerance.
 */
final class Contiguity {
  private final Shapes shapes;
  private final boolean rook;
  private final double snap;

  /** By vertex: its shape, the next in its ring, and the first and the next one at its place. */
  private final int[] owner;

  private final int[] following;
  private final int[] place;
  private final int[] nextAtPlace;

  /** By vertex: whether another shape has the edge that starts there. */
  private final boolean[] twin;

  private Contiguity(Shapes shapes, boolean rook, double snap) {
    this.shapes = shapes;
    this.rook = rook;
    this.snap = snap;
    place = Places.firstAtSamePlace(shapes.xy());
    owner = new int[place.length];
    following = new int[place.length];
    nextAtPlace = new int[place.length];
    twin = new boolean[place.length];
    for (int shape = 0; shape < shapes.size(); shape++) {
      Arrays.fill(owner, shapes.firstVertex(shape), shapes.firstVertex(shape + 1), shape);
    }
    Arrays.setAll(following, v -> v + 1);
    for (int ring = 0; ring + 1 < shapes.ringStart().length; ring++) {
      following[shapes.ringStart()[ring + 1] - 1] = shapes.ringStart()[ring];
    }
    for (int v = 0; v < place.length; v++) {
      nextAtPlace[v] = place[v] == v ? -1 : nextAtPlace[place[v]];
      nextAtPlace[place[v]] = place[v] == v ? -1 : v;
    }
  }

  static Csr links(Shapes shapes, boolean rook, double snap, Workers workers) {
    Contiguity map = new Contiguity(shapes, rook, snap);
    Csr exact = Links.collect(shapes.size(), () -> map::listExact, workers);
    HPRtree loose = new HPRtree();
    IntStream.range(0, map.twin.length)
        .filter(v -> !map.twin[v])
        .forEach(v -> loose.insert(map.box(v), v));
    loose.build();
    Csr near =
        Links.collect(
            shapes.size(), () -> (shape, out) -> map.listNear(shape, loose, out), workers);
    List<Csr> all = List.of(exact, near, near.transpose());
    return Links.collect(
        shapes.size(),
        () -> (shape, out) -> all.forEach(links -> Links.listRow(links, shape, out)),
        workers);
  }

  private void listExact(int shape, IntConsumer out) {
    for (int v = shapes.firstVertex(shape); v < shapes.firstVertex(shape + 1); v++) {
      for (int other = place[v]; other >= 0 && !rook; other = nextAtPlace[other]) {
        out.accept(owner[other]);
      }
      listTwins(v, place[v], place[following[v]], out);
      listTwins(v, place[following[v]], place[v], out);
    }
  }

  private void listTwins(int v, int start, int end, IntConsumer out) {
    for (int other = start; other >= 0 && start != end; other = nextAtPlace[other]) {
      if (owner[other] != owner[v] && place[following[other]] == end) {
        out.accept(owner[other]);
        twin[v] = true;
      }
    }
  }

  private LineSegment edge(int v) {
    return new LineSegment(
        shapes.x(v), shapes.y(v), shapes.x(following[v]), shapes.y(following[v]));
  }

  private Envelope box(int v) {
    Envelope box =
        new Envelope(shapes.x(v), shapes.x(following[v]), shapes.y(v), shapes.y(following[v]));
    box.expandBy(snap);
    return box;
  }

  private void listNear(int shape, HPRtree loose, IntConsumer out) {
    Map<Integer, Envelope> borders = new HashMap<>();
    for (int v = shapes.firstVertex(shape); v < shapes.firstVertex(shape + 1); v++) {
      int own = v;
      if (!twin[v]) {
        loose.query(box(v), item -> meet(own, (Integer) item, borders, out));
      }
      // A corner between two matched edges can still be near a loose one, at a place that it
      // shares.
      for (int other = place[v]; other >= 0 && !rook; other = nextAtPlace[other]) {
        if (!twin[other]) {
          Coordinate corner = new Coordinate(shapes.x(v), shapes.y(v));
          loose.query(new Envelope(corner), item -> touch(corner, (Integer) item, out));
          break;
        }
      }
    }
    borders.forEach((other, extent) -> out.accept(extent.getDiameter() > 2 * snap ? other : shape));
  }

  /** Lists the shape of an edge that a corner is near, and all shapes at an end that it is near. */
  private void touch(Coordinate corner, int edge, IntConsumer out) {
    LineSegment segment = edge(edge);
    if (segment.distance(corner) <= snap) {
      out.accept(owner[edge]);
    }
    listAtEnds(edge, end -> end.distance(corner) <= snap, out);
  }

  private void listAtEnds(int edge, Predicate<Coordinate> near, IntConsumer out) {
    for (int end : new int[] {edge, following[edge]}) {
      if (near.test(new Coordinate(shapes.x(end), shapes.y(end)))) {
        for (int other = place[end]; other >= 0; other = nextAtPlace[other]) {
          out.accept(owner[other]);
        }
      }
    }
  }

  private void meet(int own, int other, Map<Integer, Envelope> borders, IntConsumer out) {
    LineSegment a = edge(own);
    if (!rook) {
      listAtEnds(other, end -> a.distance(end) <= snap, out);
      return;
    }
    LineSegment b = edge(other);
    Envelope contact = new Envelope();
    for (int end = 0; end < 2; end++) {
      if (b.distance(a.getCoordinate(end)) <= snap) {
        contact.expandToInclude(a.getCoordinate(end));
      }
      if (a.distance(b.getCoordinate(end)) <= snap) {
        contact.expandToInclude(b.getCoordinate(end));
      }
    }
    if (contact.getDiameter() > 0) {
      borders.computeIfAbsent(owner[other], any -> new Envelope()).expandToInclude(contact);
    }
  }
}
