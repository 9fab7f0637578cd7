package dev.spillover.product;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs the embedding example from two class loaders at once. The arguments are its class path. */
final class TwoLoaders {
  private TwoLoaders() {}

  public static void main(String[] args) throws Exception {
    URL[] path = new URL[args.length];
    for (int i = 0; i < args.length; i++) {
      path[i] = Path.of(args[i]).toUri().toURL();
    }
    try (URLClassLoader first = new URLClassLoader(path, null);
        URLClassLoader second = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      for (ClassLoader loader : List.of(first, second)) {
        loader
            .loadClass("example.Embedding")
            .getMethod("main", String[].class)
            .invoke(null, (Object) new String[0]);
      }
    }
    Files.readAllLines(Path.of("/proc/self/maps")).stream()
        .filter(line -> line.matches(".*/lib(open)?(blas|lapack)[^/]*"))
        .map(line -> line.substring(line.indexOf('/')))
        .distinct()
        .forEach(System.out::println);
  }
}
