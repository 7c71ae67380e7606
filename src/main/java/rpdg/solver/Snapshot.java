package rpdg.solver;

import java.util.Map;

/**
 * A solver's whole state between two stages.
 *
 * @param identity what the state is valid for: the data and each option, under names for users
 * @param state the solver's variables by name, to be stored bit for bit
 */
public record Snapshot(Map<String, String> identity, Map<String, double[]> state) {}
