# The commands run, solve and fit, as functions.

run <- function(scenario, ..., set = list(), out = NULL, progress = TRUE) {
  result_of("run", scenario, list(...), set, out, progress)
}

solve_model <- function(scenario, ..., set = list(), out = NULL, progress = TRUE) {
  result_of("solve", scenario, list(...), set, out, progress)
}

fit <- function(claims, ..., out = NULL, progress = TRUE) {
  flags <- list(...)
  input <- nullfile()
  if (!is.character(claims)) {
    input <- tempfile()
    on.exit(unlink(input))
    frame <- if (is.numeric(claims)) data.frame(amount = claims) else data.frame(claims, check.names = FALSE)
    utils::write.csv(frame, input, row.names = FALSE, na = "", fileEncoding = "UTF-8")
    flags <- utils::modifyList(list(decimal = "point"), flags)
    claims <- "-"
  }
  folder <- if (is.null(out)) tempfile("ruinsim") else path.expand(out)
  words <- flag_words(c(flags, list(out = folder, no_charts = is.null(out))))
  printed <- call_program(c("fit", words, "--", path.expand(claims)), input, progress)
  fitted <- read_output(printed, folder, "fit")
  fitted$scenario <- normalizePath(file.path(folder, "scenario.yaml"))
  fitted
}

result_of <- function(command, scenario, flags, settings, out, progress) {
  input <- nullfile()
  if (is.list(scenario)) {
    input <- tempfile()
    on.exit(unlink(input), add = TRUE)
    writeLines(enc2utf8(to_json(scenario, pretty = TRUE)), input, useBytes = TRUE)
    scenario <- "-"
  }
  folder <- if (is.null(out)) tempfile("ruinsim") else path.expand(out)
  if (is.null(out)) {
    on.exit(unlink(folder, recursive = TRUE), add = TRUE)
  }
  if (length(settings) > 0 && is.null(names(settings))) {
    stop("name each setting by its path, as in set = list(surplus.initial = 5)", call. = FALSE)
  }
  override <- function(path, value) paste0("--set=", path, "=", to_json(value, sub(".*[.]", "", path)))
  words <- c(
    flag_words(c(flags, list(out = folder, no_charts = is.null(out)))),
    unlist(Map(override, names(settings), settings), use.names = FALSE)
  )
  printed <- call_program(c(command, words, "--", path.expand(scenario)), input, progress)
  read_output(printed, folder, "result")
}

# The closing line of a summary names files that may be gone, so it is dropped.
read_output <- function(printed, folder, kind) {
  output <- jsonlite::read_json(file.path(folder, paste0(kind, ".json")))
  closing <- seq_along(printed) == length(printed) & startsWith(printed, "Wrote ")
  structure(output, summary = printed[!closing], class = c(paste0("ruinsim_", kind), "ruinsim_output"))
}

print.ruinsim_output <- function(x, ...) {
  writeLines(attr(x, "summary"))
  invisible(x)
}
