package rpdg.job.features;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.terms.Factor;

/** One table as people save it. Every form must give the same numbers. */
class CsvFormsTest extends InputTest {
  private static final String CLEAN =
      """
      income,city,member,joined,label
      1234.5,Zürich,true,1970-01-31,yes
      -22345.25,Bern,false,1970-02-03,no
      1000000,Zürich,false,1971-01-01,yes
      """;
  private static final String SEMICOLONS = CLEAN.replace(',', ';');
  private static final String COMMAS = SEMICOLONS.replace('.', ',');
  private static final String MARK = "\uFEFF";
  private static final double[][] EXPECTED = {
    {1234.5, 0, 1, 0, 1, 30, 1}, {-22345.25, 1, 0, 1, 0, 33, 0}, {1e6, 0, 1, 1, 0, 365, 1}
  };

  static Stream<Arguments> forms() throws Exception {
    return Stream.of(
        form("clean", CLEAN),
        form("semicolons", SEMICOLONS),
        form("tabs", CLEAN.replace(',', '\t')),
        form("bars", CLEAN.replace(',', '|')),
        form("Excel's hint", "sep=;\n" + SEMICOLONS),
        form("decimal commas", COMMAS),
        form("thousands points", COMMAS.replace("1234", "1.234").replace("1000000", "1.000.000")),
        form("thousands spaces", COMMAS.replace("1234", "1\u00A0234").replace("22345", "22 345")),
        form("thousands commas", CLEAN.replace("1234.5", "\"1,234.5\"")),
        form("money", CLEAN.replace("-22345.25", "\"($22,345.25)\"")),
        form("UTF-8 mark", MARK + CLEAN),
        argumentSet("UTF-16", (MARK + CLEAN.replace("\n", "\r\n")).getBytes(UTF_16LE)),
        argumentSet("UTF-16 big-endian", (MARK + CLEAN).getBytes(UTF_16BE)),
        argumentSet("UTF-16 unmarked", CLEAN.getBytes(UTF_16LE)),
        argumentSet("UTF-16 big-endian unmarked", CLEAN.getBytes(UTF_16BE)),
        argumentSet("UTF-32", (MARK + CLEAN).getBytes("UTF-32LE")),
        argumentSet("UTF-32 big-endian", (MARK + CLEAN).getBytes("UTF-32BE")),
        argumentSet("bzip2", packed("bzip2")),
        argumentSet("xz", packed("xz")),
        argumentSet("zstd", packed("zstd")),
        argumentSet("lz4", packed("lz4-framed")),
        argumentSet("Windows-1252", CLEAN.getBytes(Charset.forName("windows-1252"))),
        argumentSet("gzip", gzip(CLEAN.getBytes(UTF_8))),
        argumentSet("gzipped UTF-16", gzip((MARK + CLEAN).getBytes(UTF_16LE))),
        form("separate accents", Normalizer.normalize(CLEAN, Normalizer.Form.NFD)),
        form("CRLF", CLEAN.replace("\n", "\r\n")),
        form("CR", CLEAN.replace('\n', '\r')),
        form("mixed line ends", CLEAN.replace("yes\n", "yes\r\n").strip()),
        form("all quoted", CLEAN.replaceAll("[^,\n]+", "\"$0\"")),
        form("spaces", CLEAN.replace(",", " , ")),
        form("empty rows", "\n" + CLEAN.replace("no\n", "no\n\n  \n,,,,\n") + ",,,,\n\n"),
        form("trailing delimiter", CLEAN.replace("\n", ",\n")),
        form("title", "Members, 2024\n\n" + CLEAN),
        form("padded title", "Members;;;;\nExported;2024-05-01;;;\n;;;;\n" + SEMICOLONS),
        form("label in capitals", CLEAN.replace("label", " LABEL ")),
        form("booleans in capitals", CLEAN.replace("true", "TRUE").replaceFirst("false", "False")),
        form("day-first dates", CLEAN.replaceAll("(\\d{4})-(\\d\\d)-(\\d\\d)", "$3/$2/$1")),
        form("month-first dates", CLEAN.replaceAll("(\\d{4})-(\\d\\d)-(\\d\\d)", "$2/$3/$1")));
  }

  private static Arguments form(String name, String text) {
    return argumentSet(name, text.getBytes(UTF_8));
  }

  private static byte[] packed(String format) throws Exception {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressorStreamFactory().createCompressorOutputStream(format, packed)) {
      out.write(CLEAN.getBytes(UTF_8));
    }
    return packed.toByteArray();
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyFormGivesTheSameRows(byte[] content) throws IOException {
    PreparedData data = read(Files.write(folder.resolve("export"), content), "");

    assertThat(names(data))
        .containsExactly(
            "income", "city=Bern", "city=Zürich", "member=false", "member=true", "joined");
    assertThat(rows(data)).isDeepEqualTo(EXPECTED);
  }

  @Test
  void aFileWithoutAHeaderHasItsColumnsNumberedOrNamed() throws IOException {
    Path file = csv(COMMAS.substring(COMMAS.indexOf('\n') + 1));

    assertThat(refusal(() -> read(file, ""))).contains("no header", "c1 to c5", "--columns");
    for (String label : new String[] {"last", "5", "c5", "_c4"}) {
      assertThat(read(file, "--label " + label).preparation().label().name()).isEqualTo("c5");
    }
    PreparedData named = read(file, "--columns a,b,c,d,label");
    assertThat(names(named)).startsWith("a", "b=Bern");
    assertThat(rows(named)).isDeepEqualTo(EXPECTED);
  }

  @Test
  void quotedCellsHoldDelimitersQuotesAndLineBreaks() throws IOException {
    PreparedData data =
        read(csv("\"note\n(free)\",label\n\"a, \"\"b\"\"\r\n\nc\",1\n5\" pipe,0\n#1,1\n"), "");

    Factor note = data.preparation().design().factor(0).orElseThrow();
    assertThat(note.name()).isEqualTo("note\n(free)");
    assertThat(note.levels()).containsExactly("#1", "5\" pipe", "a, \"b\"\n\nc");
    assertThat(rows(data)).isDeepEqualTo(new double[][] {{0, 0, 1, 1}, {0, 1, 0, 0}, {1, 0, 0, 1}});
  }

  @Test
  void quotesMayBeEscapedAsSparkWritesThem() throws IOException {
    assertThat(names(read(csv("x,label\n\"a \\\"b\\\", c\",1\nd,0\n"), "")))
        .containsExactly("x=a \"b\", c", "x=d");
  }

  @Test
  void namesMatchWhateverTheirCaseSpacesAndDots() throws IOException {
    Path file = csv("Sepal.Length,petal width,Is Setosa\n1,2,y\n3,4,n\n");

    assertThat(names(read(file, "--label is_setosa --ignore sepal-length")))
        .containsExactly("petal width");
  }

  @Test
  void assumptionsAreSaidAndCanBeOverruled() throws IOException {
    Path gbk = Files.write(folder.resolve("a.csv"), "x,label\n北京,1\nb,0\n".getBytes("GBK"));
    assertThat(read(gbk, "").summary().warnings())
        .singleElement()
        .asString()
        .contains("--encoding");
    assertThat(names(read(gbk, "--encoding gbk"))).containsExactly("x=b", "x=北京");
    assertThat(refusal(() -> read(gbk, "--encoding utf-8"))).contains("line 2", "not valid UTF-8");

    assertThat(read(csv("Members\n" + CLEAN), "").summary().warnings())
        .singleElement()
        .asString()
        .contains("'Members'", "--skip-lines");
  }

  @Test
  void theLimitOfALineAlsoEndsAnOpenQuote() throws IOException {
    String rows = "12345678,1\n2,0\n".repeat(4);
    assertThat(rows(read(csv("x,label\n" + rows), "--max-line-bytes 10"))).hasNumberOfRows(8);
    assertThat(
            refusal(() -> read(csv("x,label\n1,0\n\"" + rows.substring(1)), "--max-line-bytes 10")))
        .contains("line 3: a quote opens here and is not closed within 10 bytes");
  }

  @Test
  void aByteOrderMarkOutranksTheOption() throws IOException {
    assertThat(names(read(csv(MARK + CLEAN), "--encoding gbk"))).contains("income", "city=Zürich");
  }

  @Test
  void aHeaderThatStartsLikeDeflateIsText() throws IOException {
    assertThat(names(read(csv("x^2,label\n1,0\n4,1\n"), ""))).containsExactly("x^2");
  }

  @Test
  void aHeaderMayLackACellForRowNumbersUnlessCommasCouldBeDecimal() throws IOException {
    String rows = "x\tlabel\n1\t7\t1\n2\t9\t0\n";
    PreparedData data = read(csv(rows), "--ignore c1");

    assertThat(rows(data)).isDeepEqualTo(new double[][] {{7, 1}, {9, 0}});
    assertThat(data.summary().warnings()).singleElement().asString().contains("row numbers");
    assertThat(refusal(() -> read(csv(rows.replace('\t', ',')), ""))).contains("3 cells");
  }

  @Test
  void anAmbiguousNumberIsSettledByAnotherColumnOrByTheOption() throws IOException {
    assertThat(rows(read(csv("a;b;label\n1.234;0,5;1\n2;1;0\n"), ""))[0])
        .containsExactly(1234, 0.5, 1);

    Path file = csv("a;label\n1.234;1\n2;0\n");
    assertThat(refusal(() -> read(file, ""))).contains("line 2", "1.234 or 1234", "--decimal");
    assertThat(rows(read(file, "--decimal point"))[0]).containsExactly(1.234, 1);
    assertThat(rows(read(file, "--decimal comma"))[0]).containsExactly(1234, 1);
    assertThat(rows(read(csv("a,label\n1.234,1\n2,0\n"), ""))[0]).containsExactly(1.234, 1);
  }

  @Test
  void anAmbiguousDateNeedsTheOption() throws IOException {
    Path file = csv("d,label\n01/02/1970,1\n03/03/1970,0\n");

    assertThat(refusal(() -> read(file, ""))).contains("'01/02/1970'", "--date-order");
    assertThat(rows(read(file, "--date-order day-first"))[0]).containsExactly(31, 1);
    assertThat(rows(read(file, "--date-order month-first"))[0]).containsExactly(1, 1);
  }

  @Test
  void aRowOfTotalsIsNotTrainedOn() throws IOException {
    Path file = csv("shop,x,label\na,1,10\nb,2,20\nTotal,3,30\n");

    assertThat(refusal(() -> read(file, "--loss squared"))).contains("line 4", "--skip-footer");
    assertThat(read(file, "--loss squared --skip-footer 1").summary().rows()).isEqualTo(2);
    assertThat(read(file, "--loss squared --skip-footer 0").summary().rows()).isEqualTo(3);
  }

  @Test
  void filesOfAFolderOrGlobAreMatchedByName() throws IOException {
    Path parts = Files.createDirectory(folder.resolve("parts [1], copy"));
    Files.writeString(parts.resolve("a.csv"), "x,z,label\n1,2,0\n");
    Files.writeString(parts.resolve("b.csv"), "LABEL;Z;X\n1;4;3\n");
    Files.writeString(parts.resolve("c.csv"), "x,z,label\n");
    Files.writeString(parts.resolve("_SUCCESS"), "done");
    double[][] expected = {{1, 2, 0}, {3, 4, 1}};

    assertThat(rows(read(parts, ""))).isDeepEqualTo(expected);
    assertThat(rows(read(folder + "/parts*/*.csv", ""))).isDeepEqualTo(expected);
  }

  @Test
  void filesWithDifferentColumnsGiveThemAll() throws IOException {
    file("a.csv", "x,z,label\n1,2,0\n");
    file("b.csv", "W;X;label\n0,5;3;1\n");
    file("c.csv", "5,4,1\n");
    PreparedData data = read(folder, "");

    assertThat(names(data)).containsExactly("x", "z", "z=(missing)", "W", "W=(missing)");
    assertThat(rows(data))
        .isDeepEqualTo(
            new double[][] {{1, 2, 0, 0.5, 1, 0}, {3, 3, 1, 0.5, 0, 1}, {5, 4, 0, 0.5, 1, 1}});
    assertThat(data.summary().warnings()).first().asString().contains("lack 'z', 'W'");
    file("d.csv", "shop,town,x\na,b,1\n");
    assertThat(refusal(() -> read(folder, ""))).contains("d.csv", "another table");
  }

  @Test
  void aDamagedArchiveIsRefused() throws IOException {
    byte[] whole = gzip(CLEAN.getBytes(UTF_8));
    Path cut = Files.write(folder.resolve("a.csv.gz"), Arrays.copyOf(whole, whole.length - 12));

    assertThat(refusal(() -> read(cut, ""))).contains("a.csv.gz", "cut short");
    assertThat(refusal(() -> read(file("a.xlsx", "PK\3\4...."), ""))).contains("workbook");
  }
}
