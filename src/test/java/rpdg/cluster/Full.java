package rpdg.cluster;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** One of the longest runs, which only {@code mvn -Pcluster,full verify} makes. */
@Retention(RetentionPolicy.RUNTIME)
@EnabledIfSystemProperty(named = "rpdg.full", matches = "true")
@interface Full {}
