# Times SPiCT on an input list that dput wrote, and prints CPU seconds.
# Usage: Rscript spict.R LIST fit      a fit with standard errors: the middle time of three
#        Rscript spict.R LIST checks   the residuals, five peels, five hindcasts and 30 restarts, without the fit itself
arguments <- commandArgs(trailingOnly = TRUE)
suppressWarnings(suppressMessages(library(spict)))
inp <- dget(arguments[1])
inp$getReportCovariance <- FALSE
if (!is.null(inp$MSYregime)) inp$MSYregime <- factor(inp$MSYregime)
cpu <- function(work) sum(system.time(invisible(capture.output(suppressWarnings(work))))[c("user.self", "sys.self")])
first <- cpu(fit <- fit.spict(inp))
stopifnot(fit$opt$convergence == 0)
set.seed(1)
seconds <- if (arguments[2] == "fit") {
  median(c(first, replicate(2, cpu(fit.spict(inp)))))
} else {
  cpu(calc.osa.resid(fit)) + cpu(retro(fit, nretroyear = 5, mc.cores = 1)) +
    cpu(hindcast(fit, npeels = 5, mc.cores = 1)) + cpu(check.ini(fit, ntrials = 30, verbose = FALSE))
}
cat(sprintf("\n%.6f\n", seconds))
