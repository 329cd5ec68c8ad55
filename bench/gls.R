# Fits a logbook with nlme's gls, and prints the CPU seconds of the fit alone, the log-likelihood of the CPUE, the range and the nugget.
# Usage: Rscript gls.R LOGBOOK TERMS
arguments <- commandArgs(trailingOnly = TRUE)
records <- read.csv(arguments[1])
records$year <- as.integer(substr(records$date, 1, 4))
records$month <- as.integer(substr(records$date, 6, 7))
records$y <- log(records$catch / records$effort)
model <- as.formula(paste("y ~", arguments[2]))
correlation <- nlme::corExp(form = ~ lon + lat | year, nugget = TRUE)
seconds <- system.time(fit <- nlme::gls(model, records, correlation = correlation, method = "ML"))
found <- coef(fit$modelStruct$corStruct, unconstrained = FALSE)
cat(sprintf("%.6f", c(seconds[["user.self"]] + seconds[["sys.self"]], logLik(fit) - sum(records$y), found)), "\n")
