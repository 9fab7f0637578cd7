package dev.spillover.internal.panel.pass;

import java.io.Serializable;
import java.util.List;

/** y - Zθ, as a combination of columns. */
public record Residual(List<PanelColumn> columns, double[] weights) implements Serializable {}
