package rpdg.job.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rpdg.job.formula.Syntax.Application;
import rpdg.job.formula.Syntax.Argument;
import rpdg.job.formula.Syntax.Dot;
import rpdg.job.formula.Syntax.Identifier;
import rpdg.job.formula.Syntax.Infix;
import rpdg.job.formula.Syntax.Negation;
import rpdg.job.formula.Syntax.Numeral;
import rpdg.job.formula.Syntax.Operation;
import rpdg.job.formula.Syntax.Parenthesis;
import rpdg.job.formula.Syntax.TextRange;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Words;

/** Reads {@code label ~ terms} by recursive descent, with R's precedence of operators. */
final class FormulaParser {
  static final int MOST_CHARACTERS = 1_000_000;
  static final int MOST_DEPTH = 50;

  /** The loosest first. Signs bind more tightly than these, and powers more tightly still. */
  private static final List<Set<String>> PRECEDENCE =
      List.of(
          Set.of("|", "||"),
          Set.of("<", "<=", ">", ">=", "==", "!="),
          Set.of("+", "-"),
          Set.of("*", "/"),
          Set.of(":"));

  private static final Pattern TOKEN =
      Pattern.compile(
          "[\\s\\p{Z}]*+(?:(?<number>(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?+)|(?<name>%s)|(?<symbol>\\|\\||\\*\\*|[<>=!]=|.)|\\z)"
              .formatted(FormulaText.NAME),
          Pattern.DOTALL);

  private static final String BACKTICKS =
      " Put backticks round a name that has spaces or signs, or starts with a digit.";

  private enum TokenKind {
    NUMBER,
    NAME,
    SYMBOL,
    END
  }

  private record Token(TokenKind kind, String text, TextRange extent) {}

  /** The two sides of the tilde. */
  record Equation(Syntax label, Syntax terms) {}

  private final FormulaText source;
  private final Matcher tokens;
  private Token next;
  private int depth;

  private FormulaParser(FormulaText source) {
    this.source = source;
    tokens = TOKEN.matcher(source.text());
    next = scan(0);
  }

  static Equation parse(FormulaText source) {
    if (source.text().length() > MOST_CHARACTERS) {
      throw new BadInputException(
          "The formula has more than %s. Write . for all other columns."
              .formatted(Words.count(MOST_CHARACTERS, "character")));
    }
    return new FormulaParser(source).equation();
  }

  private Equation equation() {
    String form = "A formula names the label, and after ~ the terms, as y ~ a + b does.";
    if (at("~") || next.kind == TokenKind.END) {
      throw source.refuse(next.extent, form);
    }
    Syntax label = chain(0);
    if (next.kind == TokenKind.END || at("=")) {
      throw source.refuse(next.extent, form);
    }
    expect("~");
    Syntax terms = chain(0);
    if (next.kind != TokenKind.END) {
      throw unexpected("an operator such as +");
    }
    return new Equation(label, terms);
  }

  private Syntax chain(int level) {
    if (level == PRECEDENCE.size()) {
      return signed();
    }
    Syntax first = chain(level + 1);
    List<Infix> rest = new ArrayList<>();
    while (next.kind == TokenKind.SYMBOL && PRECEDENCE.get(level).contains(next.text)) {
      Token operator = take();
      rest.add(new Infix(operator.text, operator.extent, chain(level + 1)));
    }
    return operation(first, rest);
  }

  private static Syntax operation(Syntax first, List<Infix> rest) {
    return rest.isEmpty()
        ? first
        : new Operation(
            first, rest, first.extent().through(rest.get(rest.size() - 1).operand().extent()));
  }

  private Syntax signed() {
    if (at("-") || at("+")) {
      Token sign = take();
      Syntax operand = nested(this::signed);
      TextRange extent = sign.extent.through(operand.extent());
      return sign.text.equals("-")
          ? new Negation(operand, extent)
          : new Parenthesis(operand, extent);
    }
    Syntax base = primary();
    return at("^") || at("**")
        ? operation(base, List.of(new Infix("^", take().extent, nested(this::signed))))
        : base;
  }

  private Syntax primary() {
    if (next.kind == TokenKind.NUMBER) {
      double value = Double.parseDouble(next.text);
      if (Double.isInfinite(value)) {
        throw source.refuse(next.extent, "The formula has a number that is too large.");
      }
      return new Numeral(value, take().extent);
    } else if (next.kind == TokenKind.NAME) {
      Identifier name = new Identifier(next.text, take().extent);
      return at("(") ? application(name) : name;
    } else if (at(".")) {
      return new Dot(take().extent);
    } else if (at("(")) {
      Token open = take();
      Syntax inner = nested(() -> chain(0));
      return new Parenthesis(inner, open.extent.through(close(open)));
    }
    throw unexpected("a column or a term");
  }

  private Syntax application(Identifier function) {
    Token open = take();
    List<Argument> arguments = new ArrayList<>();
    if (!at(")")) {
      arguments.add(nested(this::argument));
    }
    while (at(",")) {
      take();
      arguments.add(nested(this::argument));
    }
    return new Application(function, arguments, function.extent().through(close(open)));
  }

  private Argument argument() {
    Syntax first = chain(0);
    if (first instanceof Identifier name && at("=")) {
      take();
      return new Argument(name, chain(0));
    }
    return new Argument(null, first);
  }

  private <T> T nested(Supplier<T> part) {
    if (++depth > MOST_DEPTH) {
      throw source.refuse(
          next.extent, "The formula is nested more than " + MOST_DEPTH + " levels deep.");
    }
    T parsed = part.get();
    depth--;
    return parsed;
  }

  private TextRange close(Token open) {
    if (next.kind == TokenKind.END) {
      throw source.refuse(open.extent, "The formula does not close this parenthesis.");
    }
    return expect(")");
  }

  private TextRange expect(String symbol) {
    if (!at(symbol)) {
      throw unexpected("an operator or " + symbol);
    }
    return take().extent;
  }

  private BadInputException unexpected(String wanted) {
    if (next.kind == TokenKind.END) {
      return source.refuse(next.extent, "The formula ends where it needs " + wanted + ".");
    }
    boolean notation = next.kind == TokenKind.SYMBOL && next.text.matches("[~+\\-*/:^(),|]+");
    String found =
        next.text.matches("\\p{C}")
            ? String.format(Locale.ROOT, "the character U+%04X", next.text.codePointAt(0))
            : Words.quote(next.text);
    return source.refuse(
        next.extent,
        "The formula has %s where it needs %s.%s"
            .formatted(found, wanted, notation ? "" : BACKTICKS));
  }

  private boolean at(String symbol) {
    return next.kind == TokenKind.SYMBOL && next.text.equals(symbol);
  }

  private Token take() {
    Token taken = next;
    next = scan(taken.extent.end());
    return taken;
  }

  private Token scan(int from) {
    tokens.region(from, source.text().length()).lookingAt();
    if ("`".equals(tokens.group("symbol"))) {
      return backticked(tokens.start("symbol"));
    }
    for (TokenKind kind : List.of(TokenKind.NUMBER, TokenKind.NAME, TokenKind.SYMBOL)) {
      String group = kind.name().toLowerCase(Locale.ROOT);
      if (tokens.group(group) != null) {
        return new Token(
            kind, tokens.group(group), new TextRange(tokens.start(group), tokens.end()));
      }
    }
    return new Token(TokenKind.END, "", new TextRange(from, from));
  }

  private Token backticked(int start) {
    String text = source.text();
    int end = start + 1;
    while (end < text.length() && text.charAt(end) != '`') {
      end += text.charAt(end) == '\\' ? 2 : 1;
    }
    if (end >= text.length()) {
      throw source.refuse(
          new TextRange(start, start + 1), "The formula does not close this backtick.");
    }
    String name = FormulaText.unescaped(text.substring(start + 1, end));
    return new Token(TokenKind.NAME, name, new TextRange(start, end + 1));
  }
}
