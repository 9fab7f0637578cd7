package dev.spillover.internal.plot;

/** A plot with its words. Only {@code svg} is markup; {@code kind} is a fixed name. */
public record Figure(String kind, String title, String svg, String caption) {}
