package dev.spillover.internal.neighbours;

import dev.spillover.internal.arrays.Csr;
import dev.spillover.internal.arrays.Permutations;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.CGAlgorithmsDD;

/**
 * A Delaunay triangulation, grown one site at a time (Bowyer 1981; Watson 1981). Each edge of the
 * hull has a triangle with a corner at infinity. The tests are exact, for grids put four sites on
 * every circle, and JTS's triangulator fails on them.
 */
final class Triangulation {
  private static final int INFINITY = -1;

  /** Above the rounding of the in-circle determinant, as a share of its terms (Shewchuk 1997). */
  private static final double DOUBT = 2e-15;

  private final Sites sites;

  /** By half-edge, three to a triangle and anticlockwise: where it starts, and its twin. */
  private final int[] start;

  private final int[] twin;

  /** By triangle, the last site whose cavity held it, plus 1. */
  private final int[] cavityOf;

  /** By site plus 1, the newest triangle whose rim starts there. */
  private final int[] fanAt;

  private int triangles = 2;
  private int recent;
  private int[] cavity = new int[16];
  private int[] rim = new int[64];

  /** The three sites must turn anticlockwise. */
  Triangulation(Sites sites, int a, int b, int c) {
    this.sites = sites;
    cavityOf = new int[2 * sites.size()];
    start = new int[3 * cavityOf.length];
    twin = new int[start.length];
    fanAt = new int[sites.size() + 1];
    // The triangle, and its back as a cavity that infinity fills.
    System.arraycopy(new int[] {a, b, c}, 0, start, 0, 3);
    System.arraycopy(new int[] {b, a, 0, c, b, 1, a, c, 2}, 0, rim, 0, 9);
    cavity[0] = 1;
    fill(INFINITY, 1, 3);
    recent = 0;
  }

  private static int next(int edge) {
    return edge % 3 == 2 ? edge - 2 : edge + 1;
  }

  static int turn(Sites sites, int a, int b, int c) {
    return CGAlgorithmsDD.orientationIndex(
        sites.at(a, 0),
        sites.at(a, 1),
        sites.at(b, 0),
        sites.at(b, 1),
        sites.at(c, 0),
        sites.at(c, 1));
  }

  private boolean isOuter(int triangle) {
    return start[3 * triangle] == INFINITY
        || start[3 * triangle + 1] == INFINITY
        || start[3 * triangle + 2] == INFINITY;
  }

  /** Adds a site at a new place. */
  void add(int site) {
    cavity[0] = locate(site);
    cavityOf[cavity[0]] = site + 1;
    int size = 1;
    int edges = 0;
    for (int taken = 0; taken < size; taken++) {
      for (int edge = 3 * cavity[taken]; edge < 3 * cavity[taken] + 3; edge++) {
        int other = twin[edge] / 3;
        if (cavityOf[other] == site + 1) {
          continue;
        }
        if (conflicts(other, site)) {
          cavityOf[other] = site + 1;
          cavity = size < cavity.length ? cavity : Arrays.copyOf(cavity, 2 * size);
          cavity[size++] = other;
        } else {
          rim = 3 * edges + 3 <= rim.length ? rim : Arrays.copyOf(rim, 2 * rim.length);
          rim[3 * edges] = start[edge];
          rim[3 * edges + 1] = start[next(edge)];
          rim[3 * edges++ + 2] = twin[edge];
        }
      }
    }
    fill(site, size, edges);
  }

  /** Joins a site to each edge of the rim, which is given as its two ends and its twin. */
  private void fill(int site, int freed, int edges) {
    for (int i = 0; i < edges; i++) {
      int triangle = i < freed ? cavity[i] : triangles++;
      start[3 * triangle] = rim[3 * i];
      start[3 * triangle + 1] = rim[3 * i + 1];
      start[3 * triangle + 2] = site;
      pair(3 * triangle, rim[3 * i + 2]);
      fanAt[rim[3 * i] + 1] = triangle;
      recent = isOuter(triangle) ? recent : triangle;
    }
    for (int i = 0; i < edges; i++) {
      pair(3 * fanAt[rim[3 * i] + 1] + 1, 3 * fanAt[rim[3 * i + 1] + 1] + 2);
    }
  }

  private void pair(int edge, int other) {
    twin[edge] = other;
    twin[other] = edge;
  }

  /** Walks to the triangle that holds the site, or out through the hull. */
  private int locate(int site) {
    int triangle = recent;
    for (int side = 0; side < 3 && !isOuter(triangle); ) {
      int edge = 3 * triangle + side++;
      if (turn(sites, start[edge], start[next(edge)], site) < 0) {
        triangle = twin[edge] / 3;
        side = 0;
      }
    }
    return triangle;
  }

  /** Whether the site is inside the triangle's circle, which for an outer one is a half-plane. */
  private boolean conflicts(int triangle, int site) {
    for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (start[next(next(edge))] == INFINITY) {
        int side = turn(sites, start[edge], start[next(edge)], site);
        return side > 0 || (side == 0 && conflicts(twin[edge] / 3, site));
      }
    }
    double determinant = 0;
    double terms = 0;
    for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      int b = start[next(edge)];
      int c = start[next(next(edge))];
      double plus = (sites.at(b, 0) - sites.at(site, 0)) * (sites.at(c, 1) - sites.at(site, 1));
      double minus = (sites.at(c, 0) - sites.at(site, 0)) * (sites.at(b, 1) - sites.at(site, 1));
      double lift = sites.squaredChord(start[edge], site);
      determinant += lift * (plus - minus);
      terms += lift * (Math.abs(plus) + Math.abs(minus));
    }
    return Math.abs(determinant) > DOUBT * terms
        ? determinant > 0
        : isExactlyInside(triangle, site);
  }

  private boolean isExactlyInside(int triangle, int site) {
    BigDecimal[][] gap = new BigDecimal[3][2];
    for (int at = 0; at < 6; at++) {
      gap[at / 2][at % 2] =
          new BigDecimal(sites.at(start[3 * triangle + at / 2], at % 2))
              .subtract(new BigDecimal(sites.at(site, at % 2)));
    }
    BigDecimal determinant = BigDecimal.ZERO;
    for (int a = 0; a < 3; a++) {
      BigDecimal[] b = gap[(a + 1) % 3];
      BigDecimal[] c = gap[(a + 2) % 3];
      determinant =
          determinant.add(
              gap[a][0]
                  .pow(2)
                  .add(gap[a][1].pow(2))
                  .multiply(b[0].multiply(c[1]).subtract(c[0].multiply(b[1]))));
    }
    return determinant.signum() > 0;
  }

  /** Each edge, in both directions. */
  Csr edges() {
    int[] finite =
        IntStream.range(0, 3 * triangles)
            .filter(edge -> start[edge] != INFINITY && start[next(edge)] != INFINITY)
            .toArray();
    return Csr.ofEntries(
        sites.size(),
        Permutations.compose(start, finite),
        Arrays.stream(finite).map(edge -> start[next(edge)]).toArray(),
        new double[finite.length],
        finite.length);
  }
}
