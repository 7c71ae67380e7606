package rpdg.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Random;

/** Seeded changes to a sound text, mostly with what means something to a reader. */
public final class Damage {
  /** The size of a fuzz run; a longer one sets the property. */
  public static final int CASES = Integer.getInteger("rpdg.fuzz.cases", 600);

  private static final String[] SPLINTERS =
      ("\"~\"\"~\\~\\\"~,~;~\t~|~\n~\r~ ~\0~#~:~.~-~e~9~0~/~%~(~)~$~NaN~1e999~99999999999~sep=~label"
              + "~Total~\uFEFF~é~😀~qid:~T~+25:00~=~'")
          .split("~", -1);

  private final Random random = new Random(20);

  public byte[] to(String sound, int mostChanges) {
    byte[] bytes = sound.getBytes(UTF_8);
    for (int changes = 1 + random.nextInt(mostChanges); changes > 0; changes--) {
      int from = random.nextInt(bytes.length + 1);
      int to = Math.min(bytes.length, from + random.nextInt(3));
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      out.write(bytes, 0, from);
      if (random.nextInt(8) == 0) {
        out.write(random.nextInt(256));
      } else {
        out.writeBytes(SPLINTERS[random.nextInt(SPLINTERS.length)].getBytes(UTF_8));
      }
      out.write(bytes, to, bytes.length - to);
      bytes = out.toByteArray();
    }
    return bytes;
  }
}
