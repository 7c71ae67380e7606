# Writes families.csv, and in families-expected.csv what R's glm and MASS's glm.nb make of it.
# Run it in this folder. No test runs it.
set.seed(17)
n <- 150
rows <- data.frame(a = round(runif(n, 0.5, 2), 3), b = round(rexp(n) + 0.1, 3), c = rbinom(n, 1, 0.4))
mean <- with(rows, 1.5 + 1.5 * a + 0.6 * b + 0.8 * c)
chance <- with(rows, plogis(-1.5 + 1.1 * a - 0.5 * b + 0.9 * c))
rows$near1 <- round(runif(n, 0.95, 1.05), 3)
rows$trials <- sample(1:9, n, replace = TRUE)
rows$offset <- round(runif(n, -0.005, 0.005), 5)
rows$amount <- round(rgamma(n, 8, 8 / mean), 3)
rows$count <- rnbinom(n, size = 6, mu = mean)
rows$event <- rbinom(n, 1, chance)
rows$share <- rbinom(n, rows$trials, chance) / rows$trials
write.csv(rows, "families.csv", row.names = FALSE, quote = FALSE)

tweedie <- function(p, q) {
  link <- if (q == 0) "log" else structure(list(
    linkfun = function(mu) mu^q, linkinv = function(eta) eta^(1 / q),
    mu.eta = function(eta) eta^(1 / q - 1) / q, valideta = function(eta) all(eta > 0), name = "power"),
    class = "link-glm")
  family <- quasipoisson(link)
  family$variance <- function(mu) mu^p
  family$dev.resids <- function(y, mu, wt)
    2 * wt * (y^(2 - p) / ((1 - p) * (2 - p)) - y * mu^(1 - p) / (1 - p) + mu^(2 - p) / (2 - p))
  family
}
pair <- function(family, link, label, shape = "", of = get(family)(link))
  list(family = family, link = link, label = label, shape = shape, of = of)
power <- function(p, q, label) pair("tweedie", q, label, p, tweedie(p, q))
pairs <- c(
  lapply(c("identity", "log", "inverse"), pair, family = "gaussian", label = "amount"),
  lapply(c("logit", "probit", "cloglog"), pair, family = "binomial", label = "event"),
  lapply(c("logit", "probit", "cloglog"), pair, family = "binomial", label = "share"),
  lapply(c("log", "identity", "sqrt"), pair, family = "poisson", label = "count"),
  lapply(c("inverse", "identity", "log"), function(link) pair("gamma", link, "amount", of = Gamma(link))),
  list(power(1.5, -0.5, "count"), power(1.5, 0, "count"), power(1.25, 0.3, "count"),
       power(1.5, 1, "amount"), power(3, -2, "amount"), power(3, -1, "amount"), power(3, 0, "amount"),
       power(0, 0.5, "amount"),
       pair("negative-binomial", "log", "count", 2.5, MASS::negative.binomial(2.5)),
       pair("negative-binomial", "log", "count", 0, NULL)))

# A fit stops on its deviance, which leaves the coefficients half the digits. So each is repeated.
exact <- glm.control(epsilon = 1e-14, maxit = 200)
results <- NULL
for (each in pairs) for (setting in c("plain", "weighted", "no-intercept")) {
  full <- setting != "plain"
  model <- reformulate(c(if (setting == "no-intercept") "0 + near1", "a", "b", "c", if (full) "offset(offset)"),
                       each$label)
  w <- if (full) rows$trials else rep(1, n)
  if (is.null(each$of)) {
    fit <- MASS::glm.nb(model, rows, weights = w, control = glm.control(1e-13, 200))
  } else {
    start <- c(each$of$linkfun(mean(rows[[each$label]])), 0, 0, 0)
    for (again in 1:30) {
      fit <- suppressWarnings(glm(model, each$of, rows, weights = w, start = start, control = exact))
      moved <- max(abs(coef(fit) - start))
      start <- coef(fit)
    }
    stopifnot(moved < 1e-11, !fit$boundary)
  }
  found <- coef(fit)
  results <- rbind(results, data.frame(
    each[c("family", "link", "shape", "label")], setting, deviance = deviance(fit),
    theta = if (is.null(each$of)) fit$theta else 0,
    first = found[1], a = found[2], b = found[3], c = found[4]))
}
numbers <- 6:11
results[numbers] <- signif(results[numbers], 12)
write.csv(results, "families-expected.csv", row.names = FALSE, quote = FALSE)
write.csv(MASS::quine, "quine.csv", row.names = FALSE, quote = FALSE)
