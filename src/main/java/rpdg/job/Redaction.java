package rpdg.job;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rpdg.job.input.SqlText;

/**
 * A user's text, parted into what is known to be harmless and the rest. No list of the names that
 * secrets go by can be complete, so the lists here are all of what may be shown.
 *
 * @param shown the text with {@link SqlText#HIDDEN} in place of the rest
 * @param secrets the rest, in the pieces in which a driver or Spark may repeat it
 */
public record Redaction(String shown, List<String> secrets) {
  private static final String HIDDEN = SqlText.HIDDEN;

  /** Options of Spark's readers, Delta's, Hudi's and Iceberg's that say how or what to read. */
  private static final Pattern HARMLESS_OPTION =
      Pattern.compile(
          "(?i)mode|multiLine|encoding|lineSep|locale|timeZone|samplingRatio|mergeSchema|rowTag"
              + "|(date|timestamp|timestampNTZ)Format|(datetime|int96)RebaseMode|primitivesAsString"
              + "|prefersDecimal|inferTimestamp|dropFieldIfAllNull|allow(Comments|SingleQuotes"
              + "|UnquotedFieldNames|NumericLeadingZeros|NonNumericNumbers)|pathGlobFilter"
              + "|recursiveFileLookup|modified(Before|After)|ignore(Corrupt|Missing)Files"
              + "|(version|timestamp)AsOf|as\\.of\\.instant|snapshot-id|as-of-timestamp|driver"
              + "|fetchSize|queryTimeout|numPartitions|partitionColumn|(lower|upper)Bound"
              + "|customSchema|pushDown(Predicate|Aggregate|Limit)");

  private static final Pattern QUERY_OPTION = Pattern.compile("(?i)dbtable|query");
  private static final Pattern TABLE_NAME = Pattern.compile("[\\w.]+");
  private static final Pattern URL =
      Pattern.compile("(?i)\\b(jdbc:|[a-z][a-z0-9+.-]{0,30}:/)[^\\s`]++");

  /** Each driver has a syntax of its own. Only its name, a host and a database are recognised. */
  private static final Pattern JDBC =
      Pattern.compile(
          "(?is)(jdbc:(?:\\w+:(?://[\\w.-]++(?::\\d++)?(?:/[\\w.-]*+(?=[?;]|\\z)|(?=[?;/]|\\z)))?)?[?;/]?)(.*)");

  /** A password may hold a slash, unlike a port. Azure's stores put a container before the @. */
  private static final Pattern LOGIN =
      Pattern.compile(
          "(?is)(?!abfss?://[\\w-]+@|wasbs?://[\\w-]+@)[^/]*://([^/:]*:(?!\\d+/).*|[^/]*)@");

  /** Off the web, a question mark is a glob's unless a parameter follows it. */
  private static final Pattern PARAMETERS =
      Pattern.compile("(?is)(?:https?:[^?;#]*+[?;#]|[^?;#]*+[?;#](?=.*=))(.+)");

  private static final Pattern PARAMETER_NAME =
      Pattern.compile("\\A[A-Za-z][\\w. -]{0,31}=(?=[^=])");

  /** Of the value of one of the job's options. */
  public static Redaction of(String option, String value) {
    return switch (option) {
      case "--sql" -> query(value);
      case "--read-option" -> readOption(value);
      default -> URL.matcher(value).lookingAt() ? url(value) : new Redaction(value, List.of());
    };
  }

  /** Of a text that is harmless but for the URLs in it. */
  static Redaction ofText(String text) {
    List<String> secrets = new ArrayList<>();
    String shown =
        URL.matcher(text)
            .replaceAll(
                found -> {
                  Redaction url = url(found.group());
                  secrets.addAll(url.secrets);
                  return Matcher.quoteReplacement(url.shown);
                });
    return new Redaction(shown, secrets);
  }

  /** Of a text that is wholly unknown. It may be a header's value, such as "Bearer abc". */
  static Redaction whole(String text) {
    List<String> secrets = new ArrayList<>(List.of(text));
    secrets.addAll(List.of(text.split("\\s+", -1)));
    if (URL.matcher(text).lookingAt()) {
      secrets.addAll(url(text).secrets);
    }
    return new Redaction(HIDDEN, secrets);
  }

  private static Redaction query(String text) {
    SqlText query = SqlText.of(text);
    Redaction rest = ofText(query.shown());
    List<String> secrets = new ArrayList<>(rest.secrets);
    secrets.addAll(query.literals());
    secrets.addAll(query.comments());
    query.literals().forEach(literal -> secrets.addAll(ofText(literal).secrets));
    return new Redaction(rest.shown, secrets);
  }

  private static Redaction readOption(String pair) {
    int equals = pair.indexOf('=');
    if (equals < 0) {
      return whole(pair);
    }
    String key = pair.substring(0, equals).strip();
    String value = pair.substring(equals + 1);
    boolean query = QUERY_OPTION.matcher(key).matches();
    if (HARMLESS_OPTION.matcher(key).matches()
        || value.matches("(?i)true|false|")
        || (query && TABLE_NAME.matcher(value).matches())) {
      return new Redaction(pair, List.of());
    }
    // A database's dialect may have literals that Spark's has not, so none of its query is stored.
    return new Redaction(key + "=" + HIDDEN, (query ? query(value) : whole(value)).secrets);
  }

  private static Redaction url(String url) {
    List<String> secrets = new ArrayList<>();
    Matcher jdbc = JDBC.matcher(url);
    if (jdbc.matches()) {
      return withoutEnd(url, jdbc.start(2), secrets);
    }
    String rest = url;
    Matcher login = LOGIN.matcher(url);
    if (login.lookingAt()) {
      secrets.addAll(List.of(login.group(1).split(":", 2)));
      rest = url.substring(0, login.start(1)) + HIDDEN + url.substring(login.end(1));
    }
    Matcher parameters = PARAMETERS.matcher(rest);
    return withoutEnd(rest, parameters.matches() ? parameters.start(1) : rest.length(), secrets);
  }

  private static Redaction withoutEnd(String url, int start, List<String> secrets) {
    if (start == url.length()) {
      return new Redaction(url, secrets);
    }
    for (String parameter : url.substring(start).split("[?;&#,]", -1)) {
      String value = PARAMETER_NAME.matcher(parameter).replaceFirst("");
      secrets.add(value);
      secrets.addAll(List.of(value.split("[/@:=(){}]", -1)));
    }
    return new Redaction(url.substring(0, start) + HIDDEN, secrets);
  }
}
