# For SmoothReferenceTest. Without trials.tsv it writes the tables. With that, it fits each trial by
# bam with the same splines, and by gam's REML with mgcv's own. It writes the curves and their limits at the
# values of the trial's effects.csv.
tables <- list(
  mcycle = mcycle, boston = Boston, pima = rbind(Pima.tr, Pima.te), biopsy = na.omit(biopsy),
  quakes = quakes, epil = epil,
  nottem = data.frame(temp = c(nottem), month = c(cycle(nottem)), year = floor(c(time(nottem)))))

# The same splines and penalty as a line of axes.tsv describes, or mgcv's own thin plate splines.
smooth <- function(axis, rows, same) {
  knots <- as.numeric(strsplit(axis$knots, " ")[[1]])
  if (axis$cyclic == "true") {
    list(term = sprintf("s(%s, bs = 'cc', k = %d)", axis$column, length(knots)), knots = knots)
  } else if (same) {
    list(term = sprintf("s(%s, bs = 'bs', k = %d)", axis$column, length(knots) + 2),
         knots = c(knots[1] - 3:1, knots + 1e-9 * sign(knots - mean(knots)), max(knots) + 1:3))
  } else {
    list(term = sprintf("s(%s, k = %d)", axis$column, min(20, length(unique(rows[[axis$column]])))))
  }
}

reference <- function(trial, same) {
  rows <- tables[[trial$table]]
  axes <- read.delim(file.path(trial$table, "axes.tsv"), colClasses = c(cyclic = "character"))
  effects <- read.csv(file.path(trial$table, "effects.csv"))
  axes <- split(axes, seq_len(nrow(axes)))
  scaled <- function(axis, x) {
    if (axis$cyclic == "true") x %% max(smooth(axis)$knots)
    else if (axis$unit > 0) asinh((x - axis$centre) / axis$unit) else x
  }
  for (axis in axes) rows[[axis$column]] <- scaled(axis, rows[[axis$column]])
  smooths <- lapply(axes, smooth, rows, same)
  knots <- setNames(lapply(smooths, `[[`, "knots"), sapply(axes, `[[`, "column"))
  model <- reformulate(sapply(smooths, `[[`, "term"), trial$label)
  knots <- Filter(length, knots)
  fit <- if (same) bam(model, trial$family, rows, knots = knots) else gam(model, trial$family, rows, knots = knots, method = "REML")
  quantile <- if (trial$family == "gaussian") qt(0.975, df.residual(fit)) else qnorm(0.975)
  curves <- lapply(seq_along(axes), function(at) {
    own <- effects[effects$term == axes[[at]]$term, ]
    grid <- rows[rep(1, nrow(own)), ]
    grid[[axes[[at]]$column]] <- scaled(axes[[at]], as.numeric(own$value))
    terms <- predict(fit, grid, type = "terms", se.fit = TRUE)
    error <- terms$se.fit[, at]
    # A straight line has no error where it crosses 0, so that is no unit there.
    cbind(own, mgcv = terms$fit[, at], margin = quantile * error, error = pmax(error, median(error) / 4),
          freedom = summary(fit)$edf[at])
  })
  write.csv(do.call(rbind, curves), file.path(trial$table, if (same) "same.csv" else "default.csv"), row.names = FALSE)
}

if (file.exists("trials.tsv")) {
  suppressMessages(library(mgcv))
  trials <- read.delim("trials.tsv")
  for (at in seq_len(nrow(trials))) for (same in c(TRUE, FALSE)) reference(trials[at, ], same)
} else {
  for (name in names(tables)) write.csv(tables[[name]], paste0(name, ".csv"), row.names = FALSE)
}
