package rpdg.problem.entity;

/** How the effects of an entity term are found. Models store these names. */
public enum EntityRole {
  /** They are shrunk, as draws from a normal law whose variance is estimated. */
  RANDOM,
  /** They are fixed effects, without a penalty. */
  ABSORBED,
  /** Each entity has a whole model, and its effects are that model less the one of all rows. */
  GROUP
}
