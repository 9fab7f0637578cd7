package dev.spillover.internal.simd;

/** Finds the Vector API's module, or brings it into the running JVM. */
final class VectorModule {
  private static final String NAME = "jdk.incubator.vector";

  private VectorModule() {}

  /**
   * Whether the module can be used. An embedder names it with {@code --add-modules}. That flag
   * prints a warning at each start and slows it, so the command line's jar instead asks for access
   * to the call that the JDK itself uses to add a module late.
   */
  static boolean load() {
    if (ModuleLayer.boot().findModule(NAME).isPresent()) {
      return true;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, NAME);
      return true;
    } catch (ReflectiveOperationException | RuntimeException e) {
      return false;
    }
  }
}
