package rpdg.linear.newton;

import rpdg.linear.model.Point;

/**
 * Where a line search has led.
 *
 * @param length the multiple of the step that was kept
 * @param decrease in the objective; infinity if the smoothing has changed, and the objective with
 *     it
 */
public record Move(Point point, double length, double decrease) {}
