# Writes rows.csv, which it generates, and expected.csv, which is what R makes of those rows.
# Run it in this folder. It was run with R 4.2.2, MASS 7.3-58.2 and sandwich 3.0-2.
library(MASS)
library(sandwich)

set.seed(17)
n <- 240
firm <- sample(20, n, replace = TRUE)
rows <- data.frame(
  x = round(runif(n, -1, 1) + rnorm(20, sd = 0.2)[firm], 3),
  income = round(runif(n, 20000, 90000)),
  group = sample(c("a", "b", "c", "d"), n, replace = TRUE, prob = c(0.4, 0.3, 0.2, 0.1)),
  firm = firm,
  weight = round(runif(n, 0.3, 3), 2),
  trials = sample(8, n, replace = TRUE),
  offset = round(runif(n, 0, 0.05), 3)
)
signal <- with(rows, 0.3 * x + 3e-6 * income + 0.2 * (group == "b") + rnorm(20, sd = 0.15)[firm])
mu <- 4 * exp(signal)
rows$amount <- round(rgamma(n, shape = 6, scale = mu / 6), 3)
rows$count <- rnbinom(n, size = 4, mu = mu)
rows$cost <- round(rgamma(n, shape = 2 * rpois(n, mu / 3), scale = 1.5), 3)
rows$binary <- rbinom(n, 1, plogis(2 * signal - 0.5))
rows$successes <- rbinom(n, rows$trials, plogis(2 * signal - 0.5))
write.csv(rows, "rows.csv", row.names = FALSE, quote = FALSE)
rows$share <- rows$successes / rows$trials

tweedie <- function(p, link_power) {
  deviance <- function(y, mu, wt) {
    2 * wt * (y^(2 - p) / ((1 - p) * (2 - p)) - y * mu^(1 - p) / (1 - p) + mu^(2 - p) / (2 - p))
  }
  family <- quasi(link = log, variance = "mu")
  family$variance <- function(mu) mu^p
  family$dev.resids <- deviance
  if (link_power != 0) {
    family$linkfun <- function(mu) mu^link_power
    family$linkinv <- function(eta) eta^(1 / link_power)
    family$mu.eta <- function(eta) eta^(1 / link_power - 1) / link_power
  }
  family
}

# glm stops on the deviance, and keeps the weights of its last step but one. So it is run again and
# again from its own result.
settle <- function(start, fit_from) {
  fit <- fit_from(start)
  for (again in 1:30) fit <- fit_from(coef(fit))
  fit
}

fit_of <- function(name, family, label, weight) {
  rows$y <- rows[[label]]
  rows$w <- if (weight == "") 1 else rows[[weight]]
  model <- y ~ x + income + group + offset(offset)
  tight <- glm.control(epsilon = 1e-13, maxit = 200)
  if (name == "gaussian identity") {
    lm(model, rows, weights = w)
  } else if (name == "negative-binomial estimated") {
    settle(NULL, function(start) glm.nb(model, rows, weights = w, start = start, control = tight))
  } else {
    level <- c(family$linkfun(mean(rows$y)), rep(0, 5))
    settle(level, function(start) glm(model, family, rows, weights = w, start = start, control = tight))
  }
}

lines <- "case,label,weight,quantity,values"
add <- function(name, family, label, weights = c("", "weight")) {
  for (weight in weights) {
    fit <- fit_of(name, family, label, weight)
    # summary.glm would estimate a dispersion for a given theta, as it does not for an estimated one.
    table <- if (name == "negative-binomial given") summary(fit, dispersion = 1) else summary(fit)
    covariance <- vcov(table)
    levels <- c("groupb", "groupc", "groupd")
    wald <- function(v) drop(coef(fit)[levels] %*% solve(v[levels, levels], coef(fit)[levels]))
    robust <- vcovHC(fit, type = "HC1")
    clustered <- vcovCL(fit, cluster = rows$firm)
    dispersion <- if (inherits(fit, "glm")) table$dispersion else table$sigma^2
    values <- list(
      coefficient = coef(fit),
      model = sqrt(diag(covariance)),
      robust = sqrt(diag(robust)),
      clustered = sqrt(diag(clustered)),
      pValue = coef(table)[, 4],
      wald = c(wald(covariance), wald(robust), wald(clustered)),
      fit = c(dispersion, deviance(fit), logLik(fit), AIC(fit), BIC(fit))
    )
    for (quantity in names(values)) {
      numbers <- sub("NA", "NaN", sprintf("%.11g", values[[quantity]]))
      lines <<- c(lines, paste(name, label, weight, quantity, paste(numbers, collapse = " "), sep = ","))
    }
  }
}

for (link in c("identity", "log", "inverse")) {
  add(paste("gaussian", link), gaussian(link), "amount")
  add(paste("gamma", link), Gamma(link), "amount")
}
for (link in c("log", "identity", "sqrt")) add(paste("poisson", link), poisson(link), "count")
for (link in c("logit", "probit", "cloglog")) {
  add(paste("binomial", link), binomial(link), "binary", "")
  add(paste("binomial", link), binomial(link), "share", "trials")
}
add("binomial logit", binomial(), "binary", "trials")
add("tweedie 1.5 0", tweedie(1.5, 0), "cost")
add("tweedie 1.5 -0.5", tweedie(1.5, -0.5), "cost")
add("tweedie 3 0", inverse.gaussian("log"), "amount")
add("negative-binomial given", negative.binomial(3), "count")
add("negative-binomial estimated", NULL, "count")
writeLines(lines, "expected.csv")
