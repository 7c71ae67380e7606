package rpdg.job.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rpdg.problem.BadInputException;
import rpdg.terms.ColumnRequest;
import rpdg.terms.TermRequest.Need;
import rpdg.terms.cell.Names;

/** The notation alone, on a table that has only names. */
class FormulaTest {
  private static final List<String> ODD = List.of("odd name", "a`b\\", "two\nlines", "1st", ".");

  private record Header(List<String> candidates) implements ColumnScope {
    @Override
    public String column(String name) {
      if (!candidates.contains(name)) {
        throw new BadInputException("No such column." + Names.suggestion(name, candidates));
      }
      return name;
    }

    @Override
    public Operand plain(String column) {
      return Operand.plain(
          column,
          List.of(Formula.quoted(column)),
          List.of(new ColumnRequest(column, column, Need.ANY)));
    }

    @Override
    public int knots() {
      return 5;
    }
  }

  private static StatedModel read(String formula) {
    return new Formula(formula).in(new Header(List.of("y", "a", "b", "c", "age")));
  }

  private static String expanded(String formula) {
    return read(formula).formula(request -> true, true);
  }

  /** Down to the offsets, these are the labels that R's terms() gives, in its order. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          a + b + a                  ; a + b
          a*b*c                      ; a + b + c + a:b + a:c + b:c + a:b:c
          (a + b + c)^2              ; a + b + c + a:b + a:c + b:c
          (a + b + c)**2 - a:b       ; a + b + c + a:c + b:c
          a*b - b:a                  ; a + b
          a:b + c                    ; c + a:b
          a:a + a^2                  ; a
          (a + b):(c + age)          ; a:c + a:age + b:c + b:age
          a/b/c                      ; a + a:b + a:b:c
          (a + b)/c                  ; a + b + a:b:c
          a + b:c*age                ; a + age + b:c + b:c:age
          . - age                    ; a + b + c
          a - b + b                  ; a + b
          -1 + a                     ; a - 1
          0 + a + 1                  ; a
          a - (b + 1)                ; a - 1
          a + I(a^2) + I(a ^ 2)      ; a + I(a^2)
          a + offset(log(b))         ; a + offset(log(b))
          . + offset(log(age))       ; a + b + c + offset(log(age))
          . + bs(a) + factor(b)      ; c + age + bs(a) + factor(b)
          . + log(a) + hash(b:c) - c ; a + b + age + log(a) + hash(b:c)
          a + bs(a)                  ; a + bs(a)
          """)
  void termsAreMultipliedOut(String terms, String expected) {
    assertThat(expanded("y ~ " + terms)).isEqualTo("y ~ " + expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          -a^2              ; -9
          2^-1 * a          ; 1.5
          2^a^2             ; 512
          a - 1 - 1         ; 1
          a / 2 * 4         ; 6
          1 + a * 2 > 6     ; 1
          pmin(a, 2) + .5e1 ; 7
          log2(a + 5)       ; 3
          log(a - 3)        ; NaN
          1 / (1 / (a - 3)) ; NaN
          """)
  void arithmeticHasTheUsualPrecedence(String label, double atThree) {
    assertThat(
            read(label + " ~ b")
                .label()
                .arithmetic()
                .reader(column -> row -> 3)
                .value(new Object[0]))
        .usingComparator(Double::compare)
        .isEqualTo(atThree);
  }

  /** The last line of a refusal has carets under the second part of a row. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '@',
      textBlock =
          """
          y ~ a + agee            ; agee      ; Did you mean 'age'?
          y ~ a + lgo(b)          ; lgo       ; Did you mean 'log'?
          y ~ hash(a, bit = 3)    ; bit       ; Did you mean 'bits'?
          y ~ hash(a, bits = 40)  ; 40        ; from 1 to 26
          y ~ hash(log(a))        ; log(a)    ; takes columns
          y ~ a + * b             ; *         ; needs a column or a term
          y ~ my age              ; age       ; backticks
          y ~ "a"                 ; "         ; backticks
          y ~ log(a + b           ; (         ; does not close
          y ~ a + `b              ; `         ; does not close
          y ~ a ~ b               ; ~         ; needs an operator
          y = a                   ; =         ; y ~ a + b
          y ~ a + 2               ; 2         ; no term
          y ~ a^0.5               ; 0.5       ; I(x^0.5)
          y ~ a > 1               ; >         ; inside I()
          y ~ a - a               ; a - a     ; no term to fit
          y ~ a:offset(b)         ; offset(b) ; only be added
          y ~ I(2 * 3)            ; I(2 * 3)  ; no column
          y ~ log(factor(a))      ; factor    ; a term of its own
          y ~ log(a, 2)           ; 2         ; takes 1 argument
          y ~ bs(a, knots = 3)    ; 3         ; c(20, 40)
          y ~ (1 + a | b)         ; |         ; correlated effects
          y ~ a:(1 | b)           ; |         ; can only be added
          y ~ (0 | b)             ; 0         ; an intercept and slopes
          y ~ a || b              ; ||        ; Put parentheses
          y ~ a | log(b)          ; log(b)    ; After a bar come columns
          y ~ (1 | a) | b + a     ; a         ; either random or absorbed
          """)
  void aMistakeIsPointedOut(String formula, String place, String cause) {
    assertThatThrownBy(() -> read(formula))
        .isInstanceOf(BadInputException.class)
        .satisfies(
            refusal -> {
              List<String> lines = String.valueOf(refusal.getMessage()).lines().toList();
              String carets = lines.get(2);
              assertThat(lines.get(0)).contains(cause);
              assertThat(lines.get(1)).isEqualTo("  " + formula);
              assertThat(lines.get(1).substring(carets.indexOf('^'), carets.length()))
                  .isEqualTo(place);
            });
  }

  @Test
  void aLongFormulaIsCutAndWideLettersMoveTheCaret() {
    String sum = "a + ".repeat(100);
    assertThatThrownBy(() -> read("y ~ " + sum + "$ + " + sum + "a"))
        .hasMessageEndingWith(
            "\n  ...+ %s$ + %sa ...\n%s^"
                .formatted("a + ".repeat(12), "a + ".repeat(11), " ".repeat(55)));
    assertThatThrownBy(() -> read("年齢 ~\u001b a")).hasMessageEndingWith("\n  年齢 ~  a\n        ^");
  }

  @Test
  void oddNamesSurviveBackticks() {
    for (String name : ODD) {
      StatedModel model = new Formula(Formula.quoted(name) + " ~ .").in(new Header(ODD));
      StatedModel again = new Formula(model.formula(request -> true, true)).in(new Header(ODD));

      assertThat(again.label().name()).isEqualTo(name);
      assertThat(again.requests()).hasSize(ODD.size() - 1).isEqualTo(model.requests());
    }
  }

  private static String names(int count, String operator) {
    return IntStream.range(0, count).mapToObj(at -> "x" + at).collect(Collectors.joining(operator));
  }

  /** Multiplied out in full, the products would outlast any test. */
  @Test
  void whatIsTooLargeIsRefused() {
    String all = "(" + names(12, "*") + ")";
    assertThat(new Formula("y ~ " + all + " + " + names(50_000, " + ")).hasIntercept()).isTrue();

    assertRefused(names(200, "*"), "5,000 crosses");
    assertRefused("(" + names(200, "+") + ")^200", "5,000 crosses");
    assertRefused(String.join(":", Collections.nCopies(5000, all)), "counting those that repeat");
    assertRefused(names(50_000, ":"), "counting those that repeat");
    assertRefused("(".repeat(100_000) + "a", "50 levels deep");
    assertRefused("-".repeat(100_000) + "a", "50 levels deep");
    assertRefused("a" + "^2".repeat(100_000), "50 levels deep");
    assertRefused("I(" + names(50_000, "+") + ")", "100 operations");
    assertRefused("a + offset(" + names(50_000, ") + offset(") + ")", "100 operations");
    assertRefused("a" + " ".repeat(1_000_000), "1,000,000 characters");
  }

  private static void assertRefused(String terms, String cause) {
    assertThatThrownBy(() -> new Formula("y ~ " + terms))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  private static final List<String> PIECES =
      List.of(
          "a b age y zz . 0 1 2.5 1e999 + - * / : ^ ** ( ) , = ~ | || < == ` \\ \" ' $ % \0 \n 年 \uD83D I( log( bs( hash( c( s( factor( words( calendar( offset( pmin( bits= df= knots="
              .split(" "));

  private static String drawn(Random random, int depth) {
    List<String> forms =
        List.of(
            "a b c age . `a` 0 1 factor(a) words(b) calendar(c) bs(age,df=4) bs(log(a),knots=c(-1,2)) I(a/b^2) I(c) offset(log(a)) hash(a:words(b)) #+# #+# #+# #-# #*# #*# #:# #/# (#) (#)^2 hash(#,bits=8)"
                .split(" "));
    String form = forms.get(random.nextInt(depth == 0 ? forms.indexOf("#+#") : forms.size()));
    while (form.contains("#")) {
      form = form.replaceFirst("#", drawn(random, depth - 1));
    }
    return form;
  }

  /**
   * Formulas from the grammar, with up to two pieces put in or cut out. What is accepted must mean
   * the same as it is written out, and a refusal must fit a terminal and point into the formula.
   */
  @Test
  void anyTextGivesTermsOrAClearRefusal() {
    Random random = new Random(27);
    int accepted = 0;
    int cases = 20_000;
    for (int i = 0; i < cases; i++) {
      StringBuilder text = new StringBuilder("y ~ " + drawn(random, 4));
      for (int edits = random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        String piece = random.nextInt(4) == 0 ? "" : PIECES.get(random.nextInt(PIECES.size()));
        text.replace(at, at + random.nextInt(3), piece);
      }
      StatedModel model;
      try {
        model = read(text.toString());
      } catch (BadInputException refusal) {
        String[] lines = String.valueOf(refusal.getMessage()).split("\n");
        assertThat(lines).as("%s", text).hasSize(3);
        assertThat(lines[0]).as("%s", text).matches("\\P{Cc}{10,300}[.?]");
        assertThat(lines[1]).as("%s", text).matches("  \\P{C}{0,106}");
        assertThat(lines[2]).as("%s", text).matches("  +\\^+");
        assertThat(lines[2].length()).isLessThanOrEqualTo(lines[1].replace("年", "..").length() + 1);
        continue;
      }
      accepted++;
      StatedModel again = read(model.formula(request -> true, true));
      assertThat(again.requests()).as("%s", text).isEqualTo(model.requests());
      assertThat(again.offset()).as("%s", text).isEqualTo(model.offset());
      assertThat(again.intercept()).as("%s", text).isEqualTo(model.intercept());
    }
    assertThat(accepted).isBetween(cases / 5, 4 * cases / 5);
  }
}
