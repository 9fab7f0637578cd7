package dev.spillover;

/** Hears what a long fit is doing. It is called on the thread that called the fit. */
public interface ProgressListener {
  /** A stage has begun. Its description is for people, and may change between releases. */
  void onStage(String description);
}
