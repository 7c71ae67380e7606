package rpdg;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> ORDER =
      Stream.of(
              "linalg", "problem", "option", "solver", "data", "linear", "spark", "terms", "ml",
              "job", "serving", "bridge", "connect", "cli")
          .map(name -> "rpdg." + name + "..")
          .toList();

  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("/test-classes/"))
          .importPackages("rpdg");

  /** These stand above the job. They are in rpdg.ml since PySpark finds a class by its name. */
  private static final JavaClasses LAYERED =
      SOURCE.that(describe("are layered", type -> !type.getName().contains(".ml.RpdgFormula")));

  @Test
  void aPackageUsesOnlyThoseBeforeIt() {
    for (int i = 1; i < ORDER.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(ORDER.subList(0, i).toArray(String[]::new))
          .should()
          .dependOnClassesThat()
          .resideInAPackage(ORDER.get(i))
          .check(LAYERED);
    }
  }

  @Test
  void theCoreKnowsNothingOfSpark() {
    noClasses()
        .that()
        .resideInAnyPackage(ORDER.subList(0, 6).toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..")
        .check(SOURCE);
  }

  @Test
  void noFitIsHandedToAnotherOptimiser() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("breeze.optimize..", "org.apache.spark.ml.optim..")
        .check(SOURCE);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("rpdg.(**)").should().beFreeOfCycles().check(LAYERED);
  }

  @Test
  void noTwoTypesShareAName() {
    assertThat(
            SOURCE.stream()
                .map(type -> type.getSimpleName())
                .filter(name -> name.matches("[A-Z].*")))
        .doesNotHaveDuplicates();
  }

  @Test
  void noTwoSourceFilesShareAName() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src"))) {
      assertThat(
              files
                  .map(file -> file.getFileName().toString())
                  .filter(name -> name.matches("[A-Z].*\\.java")))
          .doesNotHaveDuplicates();
    }
  }
}
