package rpdg.cluster;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.Handle;
import org.apache.xbean.asm9.Opcodes;
import org.apache.xbean.asm9.tree.AbstractInsnNode;
import org.apache.xbean.asm9.tree.ClassNode;
import org.apache.xbean.asm9.tree.FieldInsnNode;
import org.apache.xbean.asm9.tree.InvokeDynamicInsnNode;
import org.apache.xbean.asm9.tree.MethodInsnNode;

/** Finds what a jar uses and a Spark lacks. The JVM would notice only on the line that uses it. */
final class Linkage {
  private record Use(String owner, String name, String descriptor, boolean ofInterface) {}

  private final ClassLoader loader;
  private final Map<String, Optional<ClassNode>> classes = new HashMap<>();

  private Linkage(ClassLoader loader) {
    this.loader = loader;
  }

  /** Each as "user: owner.member". */
  static Set<String> missing(SparkHome spark) throws IOException {
    List<URL> urls = new ArrayList<>(List.of(spark.jar().toUri().toURL()));
    try (Stream<Path> jars = Files.list(spark.folder().resolve("jars"))) {
      for (Path jar : jars.toList()) {
        urls.add(jar.toUri().toURL());
      }
    }
    Set<String> missing = new TreeSet<>();
    try (JarFile jar = new JarFile(spark.jar().toFile());
        URLClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new), null)) {
      Linkage linkage = new Linkage(loader);
      for (JarEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().matches("rpdg/(?!shaded/).*\\.class")) {
          ClassNode user = linkage.find(entry.getName().replace(".class", "")).orElseThrow();
          user.methods.stream()
              .flatMap(method -> Stream.of(method.instructions.toArray()))
              .flatMap(Linkage::uses)
              .filter(use -> !use.owner().matches("(\\[|java/|jdk/).*") && !linkage.resolves(use))
              .forEach(use -> missing.add(user.name + ": " + use.owner() + "." + use.name()));
        }
      }
    }
    return missing;
  }

  private static Stream<Use> uses(AbstractInsnNode instruction) {
    if (instruction instanceof MethodInsnNode call) {
      return Stream.of(new Use(call.owner, call.name, call.desc, call.itf));
    } else if (instruction instanceof FieldInsnNode field) {
      return Stream.of(new Use(field.owner, field.name, field.desc, false));
    } else if (instruction instanceof InvokeDynamicInsnNode lambda) {
      return Stream.of(lambda.bsmArgs)
          .filter(Handle.class::isInstance)
          .map(Handle.class::cast)
          .map(to -> new Use(to.getOwner(), to.getName(), to.getDesc(), to.isInterface()));
    }
    return Stream.empty();
  }

  /** A call also breaks if its class has become an interface, or the other way round. */
  private boolean resolves(Use use) {
    boolean isInterface =
        find(use.owner()).filter(type -> (type.access & Opcodes.ACC_INTERFACE) != 0).isPresent();
    boolean call = use.descriptor().startsWith("(");
    return has(use.owner(), use) && (!call || isInterface == use.ofInterface());
  }

  private boolean has(String name, Use use) {
    ClassNode type = find(name).orElse(null);
    return type != null
        && (Stream.concat(
                    type.methods.stream().map(method -> method.name + method.desc),
                    type.fields.stream().map(field -> field.name + field.desc))
                .anyMatch((use.name() + use.descriptor())::equals)
            || Stream.concat(Stream.ofNullable(type.superName), type.interfaces.stream())
                .anyMatch(parent -> has(parent, use)));
  }

  private Optional<ClassNode> find(String name) {
    return classes.computeIfAbsent(name, this::read);
  }

  private Optional<ClassNode> read(String name) {
    try (InputStream in = loader.getResourceAsStream(name + ".class")) {
      if (in == null) {
        return Optional.empty();
      }
      ClassNode type = new ClassNode();
      new ClassReader(in).accept(type, name.startsWith("rpdg/") ? 0 : ClassReader.SKIP_CODE);
      return Optional.of(type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
