package rpdg.terms.sql;

import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** The CRC-32 of a text's UTF-8, which of the three dialects only Spark SQL has as a function. */
public final class ChecksumSql {
  private static final long ONES = 0xFFFF_FFFFL;
  private static final long REFLECTED_POLYNOMIAL = 0xEDB8_8320L;

  private ChecksumSql() {}

  /** Takes the name of a text. The others fold its bytes with the usual table. */
  public static String of(SqlDialect dialect, String text) {
    return dialect.say(
        "crc32(encode(%1$s, 'UTF-8'))",
        "xor(%3$s, list_reduce(list_transform(regexp_extract_all(hex(encode(%1$s)), '..'), lambda rpdg_hex: CAST('0x' || rpdg_hex AS BIGINT)),"
            + " lambda rpdg_sum, rpdg_byte: xor(rpdg_sum >> 8, [%2$s][(xor(rpdg_sum, rpdg_byte) & 255) + 1]), %3$s))",
        "(WITH RECURSIVE rpdg_crc(done, total) AS (SELECT 0, %3$s UNION ALL SELECT done + 1,"
            + " (total >> 8) # (CAST('{%2$s}' AS BIGINT[]))[((total # get_byte(convert_to(%1$s, 'UTF8'), done)) & 255) + 1]"
            + " FROM rpdg_crc WHERE done < length(convert_to(%1$s, 'UTF8')))"
            + " SELECT total # %3$s FROM rpdg_crc ORDER BY done DESC LIMIT 1)",
        text,
        LongStream.range(0, 256).mapToObj(ChecksumSql::remainder).collect(Collectors.joining(",")),
        ONES);
  }

  private static String remainder(long octet) {
    long rest = octet;
    for (int bit = 0; bit < Byte.SIZE; bit++) {
      rest = (rest >> 1) ^ ((rest & 1) * REFLECTED_POLYNOMIAL);
    }
    return Long.toString(rest);
  }
}
