# Fits each line of trials.tsv for FormulaReferenceTest. It writes the rows, the fitted values,
# the standard errors of the numeric terms and the baselines to a folder of the trial's number.
library(splines)

# Has the same span as a term whose gaps are filled and marked.
marked <- function(values) {
  gaps <- !complete.cases(values)
  if (!any(gaps)) return(values)
  if (is.factor(values)) return(addNA(values))
  filled <- as.matrix(values) + 0
  filled[gaps, ] <- 0
  cbind(filled, gaps)
}

reference <- function(trial) {
  has <- function(word) grepl(word, trial$variant)
  path <- function(name) file.path(trial$number, name)
  model <- as.formula(trial$formula)
  rows <- if (file.exists(trial$table)) read.csv(trial$table) else as.data.frame(get(trial$table))
  place <- seq_len(nrow(rows))
  if (has("gaps")) {
    first <- all.vars(delete.response(terms(model, data = rows)))[1]
    if (!first %in% all.vars(model[[2]]) && !grepl(paste0("offset(", first), trial$formula, fixed = TRUE))
      rows[place %% 7 == 3, first] <- NA
  }
  w <- if (has("weights")) 0.5 + place %% 5 / 2 else rep(1, nrow(rows))
  dir.create(path(""))
  write.csv(if (has("weights")) cbind(rows, w) else rows, path("rows.csv"), row.names = FALSE)
  rows <- read.csv(path("rows.csv"), stringsAsFactors = TRUE)[names(rows)]

  frame <- model.frame(model, rows, na.action = na.pass)
  layout <- attr(frame, "terms")
  used <- if (has("errors")) complete.cases(frame) else !is.na(frame[[1]])
  frame <- droplevels(frame[used, , drop = FALSE])
  frame[-1] <- lapply(frame[-1], function(values) marked(if (is.logical(values) && inherits(values, "AsIs")) values + 0 else values))
  attr(frame, "terms") <- layout
  x <- model.matrix(layout, frame)
  # R's own test of rank is as tight as its tolerance, so the redundant columns go beforehand.
  rank <- qr(x)
  kept <- sort(rank$pivot[seq_len(rank$rank)])
  family <- if (trial$family == "Gamma") Gamma("log") else get(trial$family)()
  y <- model.response(frame)
  shift <- if (is.null(model.offset(frame))) rep(0, nrow(x)) else model.offset(frame)
  fit <- glm(y ~ 0 + x[, kept], family, weights = w[used], offset = shift, epsilon = 1e-14, maxit = 100)
  # The covariance takes the weights of the last step but one.
  for (step in 1:3) fit <- update(fit, start = coef(fit))

  write.csv(data.frame(row = place[used], fitted = fitted(fit)), path("fitted.csv"))
  errors <- data.frame(term = colnames(x)[kept], error = sqrt(diag(vcov(fit))))
  write.csv(errors[errors$term %in% labels(layout), ], path("errors.csv"))
  factors <- Filter(function(values) is.factor(values) || is.logical(values), frame[-1])
  # Without an intercept, the first factor keeps all its levels.
  if (attr(layout, "intercept") == 0) factors <- factors[-1]
  firsts <- vapply(factors, function(values) if (is.logical(values)) "false" else levels(values)[1], "")
  writeLines(sprintf("%s=%s", names(factors), firsts), path("baselines.txt"))
}

trials <- read.delim("trials.tsv", colClasses = "character", quote = "")
for (i in seq_len(nrow(trials))) suppressWarnings(reference(trials[i, ]))
