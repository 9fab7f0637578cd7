package dev.spillover.internal.write;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A path whose file is removed on closing, or when the JVM is told to stop before that. */
public final class TemporaryFile implements AutoCloseable {
  private final Path path;
  private final Thread onExit = new Thread(this::remove, "spillover-cleanup");

  public TemporaryFile(Path path) {
    this.path = path;
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  /** A new one that only this user can read, in the folder for temporary files. */
  public static TemporaryFile create() throws IOException {
    return new TemporaryFile(Files.createTempFile("spillover-", ".tmp"));
  }

  public Path path() {
    return path;
  }

  private void remove() {
    try {
      Files.deleteIfExists(path);
    } catch (IOException e) {
      // Nothing more can be done, and the failure that led here matters more.
    }
  }

  @Override
  public void close() {
    remove();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException e) {
      // The JVM is already stopping.
    }
  }
}
