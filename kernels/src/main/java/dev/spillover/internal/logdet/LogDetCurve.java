package dev.spillover.internal.logdet;

/** log det(I - ρW), or a stand-in for it, that is cheap at any ρ. G is W (I - ρW)⁻¹. */
public interface LogDetCurve {
  double value(double rho);

  /** The first derivative, -tr G. */
  double slope(double rho);

  /** The second derivative, -tr G². */
  double curvature(double rho);
}
