# Writes a seeded table, and what R makes of it, for ReadingTest.
library(splines)
set.seed(1)
n <- 400
d <- data.frame(
  x = sample(20:70, n, TRUE), z = signif(exp(rnorm(n, 3, 1.5)), 4), e = round(runif(n, 0.2, 1), 2),
  g = sample(c("a", "b", "c"), n, TRUE, c(0.5, 0.3, 0.2)), w = sample(1:3, n, TRUE)
)
d$y <- rpois(n, d$e * exp(sin(d$x / 12) + 0.2 * log(d$z) + 0.4 * (d$g == "b")))
d$amount <- rgamma(n, 4, 4 * (0.3 + d$x / 100))
d$flag <- rbinom(n, 1, plogis(d$x / 20 - 2 + (d$g == "c")))
save <- function(table, name) write.csv(table, paste0(name, ".csv"), row.names = FALSE)
save(d, "rows")

exact <- glm.control(1e-14, 100)
counts <- glm(y ~ bs(x, knots = c(35, 50)) + log(z) + g + offset(log(e)), poisson, d, control = exact)
plain <- glm(y ~ x + g + offset(log(e)), poisson, d, control = exact)
chance <- glm(flag ~ x * g + I(x^2), binomial, d, control = exact)
amounts <- glm(amount ~ x + g, Gamma, d, control = exact)
line <- lm(amount ~ x + z + g, d)

limits <- function(fit, v, reach, name) {
  X <- model.matrix(fit)
  half <- reach * sqrt(rowSums((X %*% v) * X))
  ends <- cbind(family(fit)$linkinv(predict(fit) - half), family(fit)$linkinv(predict(fit) + half))
  save(data.frame(lower = apply(ends, 1, min), upper = apply(ends, 1, max)), name)
}
limits(counts, vcov(counts), qnorm(0.95), "counts-limits")
limits(chance, vcovHC(chance, "HC1"), qnorm(0.95), "chance-limits")
limits(amounts, vcov(amounts), qt(0.95, amounts$df.residual), "amounts-limits")
save(setNames(data.frame(predict(line, d, interval = "confidence", level = 0.9)[, -1]), c("lower", "upper")), "line-limits")
parts <- predict(line, type = "terms")
save(data.frame(parts, base = attr(parts, "constant")), "line-terms")

# R centres each term of a prediction on its mean over the rows.
curve <- predict(counts, transform(d[rep(1, 51), ], x = 20:70), type = "terms", se.fit = TRUE)
half <- qnorm(0.975) * curve$se.fit[, 1]
save(data.frame(value = 20:70, effect = curve$fit[, 1], lower = curve$fit[, 1] - half, upper = curve$fit[, 1] + half), "curve")
save(data.frame(spread = apply(predict(line, type = "terms"), 2, function(v) sqrt(mean(v^2)))), "spreads")

# Marginal effects from the derivatives on paper, and their gradients by complex steps.
margins <- function(fit, v, effects, name) {
  b <- coef(fit)
  J <- sapply(seq_along(b), function(j) Im(effects(b + 1e-20i * (seq_along(b) == j))) / 1e-20)
  save(data.frame(effect = effects(b), stdError = sqrt(diag(J %*% v %*% t(J)))), name)
}
at <- function(fit, level) model.matrix(delete.response(terms(fit)), transform(d, g = factor(level, c("a", "b", "c"))))
margins(chance, vcovHC(chance, "HC1"), function(b) {
  p <- function(X) 1 / (1 + exp(-X %*% b))
  own <- p(model.matrix(chance))
  slope <- b["x"] + 2 * b["I(x^2)"] * d$x + b["x:gb"] * (d$g == "b") + b["x:gc"] * (d$g == "c")
  c(mean(own * (1 - own) * slope), sapply(c("b", "c"), function(l) mean(p(at(chance, l)) - p(at(chance, "a")))))
}, "chance-margins")
slopes <- splineDesign(c(rep(20, 4), 35, 50, rep(70, 4)), pmin(d$x, 70 - 1e-10), derivs = 1)[, -1]
margins(counts, vcov(counts), function(b) {
  mu <- function(X) d$e * exp(X %*% b)
  own <- mu(model.matrix(counts))
  c(
    mean(own * slopes %*% b[2:6]), mean(own * b["log(z)"] / d$z),
    sapply(c("b", "c"), function(l) mean(mu(at(counts, l)) - mu(at(counts, "a"))))
  )
}, "counts-margins")

# What evaluate should say of the plain model, beside the other, for all rows and for each level.
judge <- function(rows) {
  y <- d$y[rows]
  mu <- fitted(plain)[rows]
  rate <- predict(plain, transform(d, e = 1))[rows]
  bins <- rowsum(cbind(d$e[rows], y, mu), round(rate, 10))
  size <- cumsum(bins[, 1]) / sum(bins[, 1])
  found <- cumsum(bins[, 2]) / sum(y)
  tenth <- floor(10 * (size - bins[, 1] / sum(bins[, 1]) / 2))
  unit <- function(m) poisson()$dev.resids(y, m, 1)
  excess <- unit(mu) - unit(fitted(counts)[rows])
  data.frame(
    deviance = mean(unit(mu)), actualOverExpected = sum(y) / sum(mu),
    gini = 1 - sum(diff(c(0, size)) * (found + c(0, head(found, -1)))),
    calibrationError = sum(abs(rowsum(bins[, 2] - bins[, 3], tenth))) / sum(bins[, 1]),
    estimate = mean(excess),
    upper = mean(excess) + qnorm(0.975) * sqrt(mean((excess - mean(excess))^2) / length(y))
  )
}
save(do.call(rbind, lapply(c(list(1:n), split(1:n, d$w)), judge)), "judged")

# Two losses are compared by their RMSE, whose influence function gives the interval.
squares <- (d$amount - cbind(fitted(line), fitted(amounts)))^2
rmse <- sqrt(colMeans(squares))
influence <- squares[, 2] / (2 * rmse[2]) - squares[, 1] / (2 * rmse[1])
save(data.frame(estimate = diff(rmse), upper = diff(rmse) + qnorm(0.975) * sqrt(mean((influence - mean(influence))^2) / n)), "rmse")
