package rpdg.job.input.text;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The one way from bytes to text: in the encoding that the user names, or else in the one that ICU
 * detects. ICU is asked only about the forms of Unicode, which their structure gives away. It tells
 * other encodings by the frequencies of letters, and a table has too little prose for that. So they
 * are all read as Windows-1252, of which the caller warns.
 */
public final class TextDecoder {
  private static final Charset LEGACY = Charset.forName("windows-1252");
  private static final char UNDECODED = 0xFFFD;

  /** ICU gives a confidence up to this, of 100, to text that is malformed or fits any encoding. */
  private static final int DOUBTFUL = 25;

  private final @Nullable CharsetDecoder named;
  private @Nullable CharsetDetector detector;
  private boolean legacy;

  /** Takes null to detect the encoding of each text. */
  public TextDecoder(@Nullable String encoding) {
    named = encoding == null ? null : Charset.forName(encoding).newDecoder();
  }

  /** Decodes the start of an array. Only an encoding that was named can fail. */
  public String decode(byte[] bytes, int length) throws CharacterCodingException {
    if (named != null) {
      return named.decode(ByteBuffer.wrap(bytes, 0, length)).toString();
    }
    // Nearly all text is well-formed UTF-8, and asking ICU of each line would take half as long
    // again.
    String text = new String(bytes, 0, length, StandardCharsets.UTF_8);
    if (text.indexOf(UNDECODED) < 0) {
      return text;
    }
    Charset charset = detect(Arrays.copyOf(bytes, length));
    legacy |= charset.equals(LEGACY);
    return new String(bytes, 0, length, charset);
  }

  /** Whether any text so far was not Unicode, and so was taken for Windows-1252. */
  public boolean legacy() {
    return legacy;
  }

  Charset detect(byte[] bytes) {
    detector = detector == null ? unicodeDetector() : detector;
    CharsetMatch match = detector.setText(bytes).detect();
    return match != null && match.getConfidence() > DOUBTFUL
        ? Charset.forName(match.getName())
        : LEGACY;
  }

  @SuppressWarnings("deprecation") // ICU has no other way to choose the candidates.
  private static CharsetDetector unicodeDetector() {
    CharsetDetector detector = new CharsetDetector();
    for (String name : CharsetDetector.getAllDetectableCharsets()) {
      detector.setDetectableCharset(name, name.startsWith("UTF-"));
    }
    return detector;
  }
}
