package dev.spillover.internal.model;

import dev.spillover.Model;
import dev.spillover.internal.design.Specification;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lets the other modules read a model's options, which its public methods do not show. */
public final class ModelAccess {
  private static final AtomicReference<@Nullable Function<Model, Specification>> READER =
      new AtomicReference<>();

  private ModelAccess() {}

  /** {@link Model} calls this as it is loaded. */
  public static void grant(Function<Model, Specification> reader) {
    READER.set(reader);
  }

  /** The caller must not change it. */
  public static Specification specification(Model model) {
    return Objects.requireNonNull(READER.get()).apply(model);
  }
}
