package dev.spillover.internal.data;

import dev.spillover.internal.arrays.Vectors;
import java.util.Arrays;

/**
 * A map: a shape for each row, made of rings of vertices. Outer rings run clockwise and holes the
 * other way, and the first vertex is not repeated. A point is a ring of one vertex.
 *
 * @param xy each vertex's x and then y
 * @param ringStart the first vertex of each ring, and then their number
 * @param shapeStart the first ring of each shape, and then their number
 * @param geographic whether the file says that x and y are longitude and latitude
 */
public record Shapes(
    double[] xy, int[] ringStart, int[] shapeStart, boolean polygons, boolean geographic) {
  public int size() {
    return shapeStart.length - 1;
  }

  public int firstVertex(int shape) {
    return ringStart[shapeStart[shape]];
  }

  public double x(int vertex) {
    return xy[2 * vertex];
  }

  public double y(int vertex) {
    return xy[2 * vertex + 1];
  }

  public boolean isEmpty(int shape) {
    return firstVertex(shape) == firstVertex(shape + 1);
  }

  public boolean areEqual(int a, int b) {
    return Arrays.equals(
        xy,
        2 * firstVertex(a),
        2 * firstVertex(a + 1),
        xy,
        2 * firstVertex(b),
        2 * firstVertex(b + 1));
  }

  /** The centre of a shape's area, or if it has none the mean of its vertices. */
  public double[] centroid(int shape) {
    int origin = firstVertex(shape);
    double[] ofArea = new double[3];
    double[] ofVertices = new double[3];
    for (int ring = shapeStart[shape]; ring < shapeStart[shape + 1]; ring++) {
      for (int v = ringStart[ring]; v < ringStart[ring + 1]; v++) {
        int next = v + 1 < ringStart[ring + 1] ? v + 1 : ringStart[ring];
        double x0 = x(v) - x(origin);
        double y0 = y(v) - y(origin);
        double x1 = x(next) - x(origin);
        double y1 = y(next) - y(origin);
        double cross = x0 * y1 - x1 * y0;
        Vectors.addScaled(ofArea, cross, new double[] {x0 + x1, y0 + y1, 3});
        Vectors.addScaled(ofVertices, 1, new double[] {x0, y0, 1});
      }
    }
    double[] sums = polygons && ofArea[2] != 0 ? ofArea : ofVertices;
    return new double[] {x(origin) + sums[0] / sums[2], y(origin) + sums[1] / sums[2]};
  }

  /** The shapes of these rows. */
  public Shapes select(int[] rows) {
    ShapesBuilder chosen = new ShapesBuilder();
    for (int shape : rows) {
      for (int ring = shapeStart[shape]; ring < shapeStart[shape + 1]; ring++) {
        for (int v = ringStart[ring]; v < ringStart[ring + 1]; v++) {
          chosen.vertex(x(v), y(v));
        }
        chosen.endRing();
      }
      chosen.endShape();
    }
    return chosen.build(polygons, geographic);
  }
}
