package dev.spillover.internal.cli;

/** The values of --format. */
enum Format {
  TEXT,
  JSON,
  CSV,
  MARKDOWN,
  LATEX
}
