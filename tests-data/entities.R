# Rscript entities.R tables    writes the tables, which come with R, MASS and lme4, to this folder.
# Rscript entities.R expected  prints entities-expected.csv. That needs fixest too.
library(MASS)
from <- function(name) as.data.frame(get(data(list = name, package = "lme4")))
tables <- list(
  sleepstudy = from("sleepstudy"), Penicillin = from("Penicillin"), Pastes = from("Pastes"),
  Dyestuff2 = from("Dyestuff2"), grouseticks = transform(from("grouseticks"), late = +(YEAR == 97)), Boston = Boston,
  ships = subset(ships, service > 0),
  VerbAgg = transform(from("VerbAgg"), r2 = +(r2 == "Y"), want = +(mode == "want"), self = +(situ == "self")),
  bacteria = transform(bacteria, y = +(y == "y")),
  ChickWeight = transform(as.data.frame(ChickWeight), precision = 1 / (1 + Time), rich = Time * (Diet == 3))
)

if (commandArgs(TRUE)[1] == "tables") {
  for (name in names(tables)) write.csv(tables[[name]], paste0(name, ".csv"), row.names = FALSE)
  quit()
}

suppressMessages({ library(lme4); library(fixest) })
setFixest_notes(FALSE)
show <- function(table, formula, flags, values)
  cat(sprintf('%s,"%s","%s",%s,%.12g\n', table, formula, flags, names(values), values), sep = "")
estimates <- function(rows) c(
  setNames(rows[, 1], paste("coefficient", tolower(rownames(rows)))),
  setNames(rows[, 2], paste("stdError", tolower(rownames(rows)))))
loss <- function(family) paste("--loss", switch(family$family,
  gaussian = "squared", binomial = paste("logistic --link", family$link), Gamma = "gamma", family$family))

mixed <- function(table, formula, family = gaussian(), weight = NULL) {
  rows <- tables[[table]]
  rows$w <- if (is.null(weight)) 1 else rows[[weight]]
  fit <- if (family$family == "gaussian") lmer(as.formula(formula), rows, weights = w)
    else glmer(as.formula(formula), rows, family, weights = w, control = glmerControl("bobyqa"))
  # By default glmer ends its search for the modes early, which moves a fit by up to 3% of an error.
  if (family$family != "gaussian") fit <- update(fit, start = getME(fit, c("theta", "fixef")),
    control = glmerControl("Nelder_Mead", tolPwrss = 1e-11, nAGQ0initStep = FALSE))
  parts <- as.data.frame(VarCorr(fit))
  term <- sub("^(.*):(.*)$", "\\2:\\1", sub("\\.1$", "", parts$grp))
  term <- ifelse(term == "Residual", "residual", ifelse(parts$var1 == "(Intercept)", term, paste0(term, ":", parts$var1)))
  errors <- sqrt(diag(as.matrix(suppressWarnings(vcov(fit, use.hessian = FALSE)))))
  show(table, formula, paste(c(loss(family), "--standard-errors model", if (!is.null(weight)) c("--weight", weight)), collapse = " "),
    c(estimates(cbind(lme4::fixef(fit), errors)), setNames(parts$vcov, paste("variance", term))))
}

absorbed <- function(table, formula, family = gaussian(), errors = "model", weight = NULL) {
  rows <- tables[[table]]
  clustered <- !errors[1] %in% c("model", "robust")
  vcov <- if (clustered) reformulate(errors) else c(model = "iid", robust = "hetero")[[errors]]
  w <- if (is.null(weight)) NULL else rows[[weight]]
  # As R's glm, we correct no model's errors of a known dispersion for the sample's size.
  small <- ssc(K.adj = errors[1] != "model" || family$family == "gaussian")
  fit <- suppressWarnings(if (family$family == "gaussian") feols(as.formula(formula), rows, vcov, weights = w, fixef.tol = 1e-10)
    else feglm(as.formula(formula), rows, family, vcov, weights = w, ssc = small, glm.tol = 1e-12, fixef.tol = 1e-10))
  flags <- c(loss(family), if (clustered) c("--cluster", paste(errors, collapse = ",")) else c("--standard-errors", errors),
    if (!is.null(weight)) c("--weight", weight))
  within <- if (family$family == "gaussian" && grepl("|", formula, fixed = TRUE)) c(withinR2 = r2(fit, "wr2")[[1]])
  show(table, formula, paste(flags, collapse = " "), c(estimates(suppressWarnings(coeftable(fit))), rows = nobs(fit), within))
}

cat("table,formula,flags,figure,value\n")
mixed("sleepstudy", "Reaction ~ Days + (1 + Days || Subject)")
mixed("Penicillin", "diameter ~ 1 + (1 | plate) + (1 | sample)")
mixed("Pastes", "strength ~ 1 + (1 | batch/cask)")
mixed("Dyestuff2", "Yield ~ 1 + (1 | Batch)")
mixed("ChickWeight", "weight ~ Time + (1 | Diet) + (0 + Time | Chick)", weight = "precision")
mixed("VerbAgg", "r2 ~ Anger + want + (1 | id) + (1 | item)", binomial())
mixed("bacteria", "y ~ week + (1 + week || ID)", binomial())
mixed("grouseticks", "TICKS ~ cHEIGHT + (1 | BROOD) + (1 | INDEX) + (1 | YEAR)", poisson())
mixed("ships", "incidents ~ period + offset(log(service)) + (1 | type) + (1 | year)", poisson())
absorbed("ChickWeight", "weight ~ rich | Chick + Time", errors = "Chick", weight = "precision")
absorbed("ChickWeight", "weight ~ Time + rich | Chick", Gamma("log"), "Chick")
absorbed("Boston", "medv ~ rm + lstat + crim | tax + rad + chas")
absorbed("Boston", "medv ~ rm + lstat | ptratio + chas^rad", errors = c("tax", "rad"))
absorbed("Boston", "medv ~ rm + lstat + tax", errors = c("tax", "ptratio"))
absorbed("ships", "incidents ~ log(service) | type + year + period", poisson(), "type")
absorbed("grouseticks", "TICKS ~ late | LOCATION", poisson())
absorbed("bacteria", "y ~ week | ID", binomial(), "robust")
absorbed("bacteria", "y ~ week | ID", binomial("probit"), "ID")
absorbed("VerbAgg", "r2 ~ want + self | id + btype", binomial(), c("id", "item"))
