package rpdg.job.report;

import java.awt.AWTError;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.apache.commons.math3.stat.StatUtils;
import org.knowm.xchart.XYChart;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/**
 * Lines over two axes. Points that an axis cannot show (NaN, infinite, or not above 0 on a log
 * axis) are left out. A picture is empty when no point remains or when this JVM cannot draw, for
 * lack of fonts say: a chart is never worth a failed job.
 */
public record LineChart(String title, ChartAxis x, ChartAxis y, List<Series> series) {
  private static final int WIDTH = 640;
  private static final int HEIGHT = 420;
  private static final int PIXELS_A_POINT = 2;

  /** An axis and its label. */
  public record ChartAxis(String label, boolean logarithmic) {
    public static ChartAxis linear(String label) {
      return new ChartAxis(label, false);
    }

    public static ChartAxis log(String label) {
      return new ChartAxis(label, true);
    }

    double position(double value) {
      return logarithmic ? Math.log10(value) : value;
    }
  }

  /** One line. Dashes suit a bound or a guide. */
  public record Series(String name, double[] x, double[] y, boolean dashed) {
    public Series(String name, double[] x, double[] y) {
      this(name, x, y, false);
    }

    /** A solid line with a point for each item. */
    public static <T> Series of(
        String name, List<T> items, ToDoubleFunction<? super T> x, ToDoubleFunction<? super T> y) {
      return new Series(
          name, items.stream().mapToDouble(x).toArray(), items.stream().mapToDouble(y).toArray());
    }

    /** A guide at {@code x} that is as tall as the other lines. */
    static Series upright(String name, double x, List<Series> others) {
      double[] all = others.stream().flatMapToDouble(line -> Arrays.stream(line.y)).toArray();
      double[] ends = {StatUtils.min(all), StatUtils.max(all)};
      return new Series(name, new double[] {x, x}, ends, true);
    }

    public Series withDashes() {
      return new Series(name, x, y, true);
    }
  }

  /** Returns an {@code <svg>} element that scales with its parent and is safe to inline in HTML. */
  public Optional<String> svg() {
    return svg(WIDTH, HEIGHT);
  }

  /** The same on another canvas. A smaller one keeps the letters legible on a narrow screen. */
  public Optional<String> svg(int width, int height) {
    return draw(width, height, this::toSvg);
  }

  public Optional<byte[]> png() {
    return png(List.of(this));
  }

  /** Returns one picture of charts side by side. */
  public static Optional<byte[]> png(List<LineChart> charts) {
    List<BufferedImage> panels =
        charts.stream()
            .flatMap(chart -> chart.draw(WIDTH, HEIGHT, LineChart::toImage).stream())
            .toList();
    if (panels.isEmpty()) {
      return Optional.empty();
    }
    int width = WIDTH * PIXELS_A_POINT;
    BufferedImage all = blank(width * panels.size());
    for (int i = 0; i < panels.size(); i++) {
      all.getRaster().setRect(i * width, 0, panels.get(i).getRaster());
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    // In memory, because ImageIO would otherwise want a temporary file.
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(all, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Optional.of(bytes.toByteArray());
  }

  private <T> Optional<T> draw(int width, int height, Function<XYChart, T> painter) {
    List<Series> visible = series.stream().map(this::placed).filter(s -> s.x.length > 0).toList();
    if (visible.isEmpty()) {
      return Optional.empty();
    }
    // A DISPLAY that cannot be reached would otherwise fail the first drawing.
    System.getProperties().putIfAbsent("java.awt.headless", "true");
    try {
      if (!ChartLayout.hasFonts()) {
        return Optional.empty();
      }
      return Optional.of(
          painter.apply(ChartLayout.of(new LineChart(title, x, y, visible), width, height)));
    } catch (LinkageError | AWTError e) {
      return Optional.empty();
    }
  }

  private Series placed(Series line) {
    int[] kept =
        IntStream.range(0, line.x.length)
            .filter(i -> Double.isFinite(x.position(line.x[i]) + y.position(line.y[i])))
            .toArray();
    return new Series(
        line.name,
        IntStream.of(kept).mapToDouble(i -> x.position(line.x[i])).toArray(),
        IntStream.of(kept).mapToDouble(i -> y.position(line.y[i])).toArray(),
        line.dashed);
  }

  private static BufferedImage blank(int width) {
    return new BufferedImage(width, HEIGHT * PIXELS_A_POINT, BufferedImage.TYPE_INT_RGB);
  }

  private static BufferedImage toImage(XYChart chart) {
    BufferedImage image = blank(WIDTH * PIXELS_A_POINT);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(PIXELS_A_POINT, PIXELS_A_POINT);
    chart.paint(graphics, WIDTH, HEIGHT);
    graphics.dispose();
    return image;
  }

  private String toSvg(XYChart chart) {
    try {
      Document document =
          DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().newDocument();
      SVGGeneratorContext context = SVGGeneratorContext.createDefault(document);
      context.setComment(null);
      context.setPrecision(2);
      SVGGraphics2D graphics = new SVGGraphics2D(context, true);
      chart.paint(graphics, chart.getWidth(), chart.getHeight());
      Element root = graphics.getRoot();
      root.setAttribute("viewBox", "0 0 " + chart.getWidth() + " " + chart.getHeight());
      root.setAttribute("role", "img");
      // Glyphs are drawn as outlines, so this is the text that a screen reader gets.
      Element description = document.createElementNS(root.getNamespaceURI(), "title");
      description.setTextContent(description().replaceAll("\\p{Cntrl}", " "));
      root.insertBefore(description, root.getFirstChild());
      StringWriter text = new StringWriter();
      graphics.stream(root, text);
      String svg = text.toString();
      // Ids are shared by all the pictures of a page.
      String id = "clip" + Integer.toHexString(svg.hashCode()) + "-";
      return svg.substring(svg.indexOf("<svg"))
          .replace(" id=\"clipPath", " id=\"" + id)
          .replace("url(#clipPath", "url(#" + id);
    } catch (ParserConfigurationException | IOException e) {
      throw new IllegalStateException("Cannot write SVG in memory", e);
    }
  }

  private String description() {
    String names = series.stream().map(Series::name).collect(Collectors.joining(", "));
    return title + ": " + y.label + " against " + x.label + " (" + names + ")";
  }
}
