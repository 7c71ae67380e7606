package rpdg;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.Handle;
import org.apache.xbean.asm9.tree.AbstractInsnNode;
import org.apache.xbean.asm9.tree.ClassNode;
import org.apache.xbean.asm9.tree.FieldInsnNode;
import org.apache.xbean.asm9.tree.InvokeDynamicInsnNode;
import org.apache.xbean.asm9.tree.MethodInsnNode;
import org.apache.xbean.asm9.tree.MethodNode;
import org.junit.jupiter.api.Test;

/**
 * One jar serves Spark 4.0 to 4.3. CI runs this on the oldest, with classes built for the newest.
 */
class LinkageCheck {
  private final Map<String, Set<String>> members = new HashMap<>();

  @Test
  void everyMemberThatTheSourceUsesExists() throws IOException {
    Set<Handle> used = new HashSet<>();
    try (Stream<Path> files = Files.walk(Path.of("target/classes"))) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
        ClassNode type = new ClassNode();
        new ClassReader(Files.readAllBytes(file)).accept(type, 0);
        for (MethodNode method : type.methods) {
          method.instructions.forEach(step -> uses(step).forEach(used::add));
        }
      }
    }
    used.removeIf(use -> use.getOwner().matches("(\\[|javax?/|jdk/).*"));
    assertThat(used).anyMatch(use -> use.getOwner().startsWith("org/apache/spark/"));

    Set<String> missing = new TreeSet<>();
    for (Handle use : used) {
      if (!members(use.getOwner()).contains(use.getName() + use.getDesc())) {
        missing.add(use.getOwner() + "." + use.getName() + use.getDesc());
      }
    }
    assertThat(missing).isEmpty();
  }

  private static Stream<Handle> uses(AbstractInsnNode step) {
    if (step instanceof MethodInsnNode call) {
      return Stream.of(new Handle(0, call.owner, call.name, call.desc, false));
    }
    if (step instanceof FieldInsnNode field) {
      return Stream.of(new Handle(0, field.owner, field.name, field.desc, false));
    }
    return step instanceof InvokeDynamicInsnNode lambda
        ? Stream.of(lambda.bsmArgs).filter(Handle.class::isInstance).map(Handle.class::cast)
        : Stream.of();
  }

  /** The names and descriptors of a class's own and inherited members; none if it is absent. */
  private Set<String> members(String name) throws IOException {
    if (!members.containsKey(name)) {
      Set<String> all = new HashSet<>();
      try (InputStream bytes = ClassLoader.getSystemResourceAsStream(name + ".class")) {
        if (bytes != null) {
          ClassNode type = new ClassNode();
          new ClassReader(bytes).accept(type, ClassReader.SKIP_CODE);
          if (type.superName != null) {
            all.addAll(members(type.superName));
          }
          for (String parent : type.interfaces) {
            all.addAll(members(parent));
          }
          all.removeIf(member -> member.startsWith("<init>"));
          type.methods.forEach(method -> all.add(method.name + method.desc));
          type.fields.forEach(field -> all.add(field.name + field.desc));
        }
      }
      members.put(name, all);
    }
    return members.get(name);
  }
}
