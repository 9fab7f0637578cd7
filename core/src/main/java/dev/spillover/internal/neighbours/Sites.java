package dev.spillover.internal.neighbours;

import dev.spillover.internal.arrays.Vectors;
import dev.spillover.internal.dense.LeastSquares;
import java.util.Arrays;
import java.util.List;

/**
 * A point for each unit: in the plane, or on the unit sphere, where the straight distance rises
 * with the great-circle one.
 */
record Sites(double[] coordinates, int axes) {
  /** The mean radius of the WGS 84 ellipsoid. */
  private static final double EARTH_KILOMETRES = 6371.0088;

  static Sites of(double[] x, double[] y, boolean geographic) {
    int axes = geographic ? 3 : 2;
    double[] coordinates = new double[axes * x.length];
    for (int i = 0; i < x.length; i++) {
      // So that 180 and -180, and all longitudes at a pole, are one place.
      double longitude = Math.toRadians(x[i] >= 180 ? x[i] - 360 : x[i]);
      double latitude = Math.toRadians(y[i]);
      double across = geographic && Math.abs(y[i]) < 90 ? StrictMath.cos(latitude) : 0;
      double[] place =
          geographic
              ? new double[] {
                across * StrictMath.cos(longitude),
                across * StrictMath.sin(longitude),
                StrictMath.sin(latitude)
              }
              : new double[] {x[i], y[i]};
      System.arraycopy(place, 0, coordinates, axes * i, axes);
    }
    return new Sites(coordinates, axes);
  }

  int size() {
    return coordinates.length / axes;
  }

  double at(int site, int axis) {
    return coordinates[site * axes + axis];
  }

  double squaredChord(int a, int b) {
    double sum = 0;
    for (int axis = 0; axis < axes; axis++) {
      double gap = at(a, axis) - at(b, axis);
      sum += gap * gap;
    }
    return sum;
  }

  /** In the plane's own unit, or in kilometres. */
  double distance(int a, int b) {
    double chord = Math.sqrt(squaredChord(a, b));
    return axes == 2 ? chord : 2 * EARTH_KILOMETRES * StrictMath.asin(Math.min(1, chord / 2));
  }

  double chordOf(double distance) {
    return axes == 2
        ? distance
        : 2 * StrictMath.sin(Math.min(Math.PI / 2, distance / EARTH_KILOMETRES / 2));
  }

  /**
   * The sphere projected from the point opposite the sites' centre, which keeps circles circles.
   */
  Sites flattened() {
    if (axes == 2) {
      return this;
    }
    double[] centre = new double[3];
    for (int at = 0; at < coordinates.length; at++) {
      centre[at % 3] += coordinates[at];
    }
    // The offsets keep the frame from ever being degenerate.
    centre[0] += 1e-3;
    double[] side = {-centre[1] + 1e-4, centre[0], 1e-5};
    double[] up = {
      centre[1] * side[2] - centre[2] * side[1],
      centre[2] * side[0] - centre[0] * side[2],
      centre[0] * side[1] - centre[1] * side[0]
    };
    List<double[]> frame = LeastSquares.on(List.of(centre, side, up)).orthonormalBasis();
    double[] flat = new double[2 * size()];
    for (int site = 0; site < size(); site++) {
      double[] turned =
          Vectors.dots(frame, Arrays.copyOfRange(coordinates, 3 * site, 3 * site + 3));
      flat[2 * site] = turned[1] / Math.max(1e-12, 1 + turned[0]);
      flat[2 * site + 1] = turned[2] / Math.max(1e-12, 1 + turned[0]);
    }
    return new Sites(flat, 2);
  }
}
