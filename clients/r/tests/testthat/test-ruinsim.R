claims <- list(arrivals = list(type = "piecewise", rates = 1), severity = list(type = "exponential", mean = 2))
classical <- list(claims = claims, premium = list(loading = 1 / 4), surplus = list(initial = list(each = c(0, 10))))
needs_program <- function() testthat::skip_if_not(nzchar(Sys.which("ruinsim")), "the program is not on the PATH")

# Returns how many calls a plot put on its device's display list.
drawn <- function(x) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  grDevices::dev.control("enable")
  plot(x)
  length(grDevices::recordPlot()[[1]])
}

test_that("a sweep by formula is Cramer and Lundberg's", {
  needs_program()
  result <- solve_model(classical)
  rows <- subset(as.data.frame(result), quantity == "ultimate_ruin_probability")
  expect_equal(rows$surplus.initial, c(0, 10))
  expect_equal(rows$analytic, c(0.8, 0.8 / exp(1)))
  expect_gt(drawn(result), 5)
})

test_that("a bundled run prints, plots and has a fan", {
  needs_program()
  result <- run("motor", paths = 1e4, set = list(name = "Z\u00fcrich's $HOME"))
  expect_equal(result$name, "Z\u00fcrich's $HOME")
  ruin <- subset(as.data.frame(result), quantity == "ruin_probability")
  expect_equal(abs(ruin$simulated - ruin$analytic) < 5 * ruin$stderr, rep(TRUE, 3))
  fan <- as.data.frame(result, part = "fan")
  expect_equal(fan$q0.05 <= fan$q0.95, rep(TRUE, 3 * length(result$results[[1]]$fan$times)))
  expect_output(print(result), "gross")
  expect_gt(drawn(result), 20)
})

test_that("a company's exhibits add up", {
  needs_program()
  line <- function(name) list(name = name, claims = claims, premium = list(loading = 0.2))
  layer <- list(type = "excess_of_loss", covers = "a", retention = 3, limit = Inf, premium = list(loading = 0.3))
  company <- list(lines = list(line("a"), line("b")), programs = list(list(name = "net", treaties = list(layer))))
  result <- run(company, paths = 2000)
  total <- function(part, name) sum(subset(as.data.frame(result, part = part), quantity == name)$simulated)
  expect_equal(total("lines", "gross_claims_mean"), total("table", "gross_claims_mean"))
  expect_equal(total("treaties", "payments_mean"), total("table", "ceded_mean"))
  expect_equal(unique(as.data.frame(result, part = "losses")$return_period), c(10, 20, 50, 100, 200, 250))
  expect_equal(as.data.frame(result, part = "correlations")$correlation[c(1, 4)], c(1, 1))
})

test_that("fit takes a data frame, and its scenario runs", {
  needs_program()
  set.seed(1)
  listing <- data.frame(date = as.Date("2020-01-01") + 0:729, amount = rlnorm(730, 7))
  fitted <- fit(listing)
  laws <- as.data.frame(fitted)
  expect_equal(laws$meanlog[laws$name == "lognormal"], mean(log(listing$amount)), tolerance = 1e-5)
  expect_equal(run(fitted$scenario, paths = 100)$run$paths, 100)
  expect_gt(drawn(fitted), 3)
})

test_that("bad input is an error in the program's words, and a wrong formula a warning", {
  needs_program()
  expect_error(run(classical, set = list(claims.severity.mean = -1)), "mean", class = "ruinsim_input_error")
  expect_error(run(classical, set = list(surplus.initial = NA)), "initial", class = "ruinsim_input_error")
  wrong <- data.frame(name = "a guess", quantity = "ruin_probability", expression = "0.5")
  expect_warning(solve_model(classical, set = list(formulas = wrong)), class = "ruinsim_cross_check")
})

test_that("without the program it says how to get it", {
  path <- Sys.getenv("PATH")
  on.exit(Sys.setenv(PATH = path))
  Sys.setenv(PATH = tempdir())
  expect_error(suppressWarnings(run("motor")), "not on the PATH.*go install")
})
