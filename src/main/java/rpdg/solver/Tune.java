package rpdg.solver;

public final class Tune {
  public static double get(String name, double value) {
    String set = System.getProperty("t." + name);
    return set == null ? value : Double.parseDouble(set);
  }

  public static boolean log() {
    return System.getProperty("t.log") != null;
  }
}
