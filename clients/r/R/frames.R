# Lays a result out as data frames.

# The argument row.names is the generic's.
as.data.frame.ruinsim_result <- function(x, row.names = NULL, # nolint: object_name_linter.
                                         optional = FALSE, ..., part = "table") {
  rows_of <- parts[[match.arg(part, names(parts))]]
  rows <- lapply(x$results, function(entry) prefixed(c(list(program = entry$program), entry$point), rows_of(entry)))
  bind_rows(do.call(c, rows), row.names)
}

as.data.frame.ruinsim_fit <- function(x, row.names = NULL, optional = FALSE, ...) { # nolint: object_name_linter.
  row <- function(law) c(law["name"], Filter(is.numeric, law), Filter(is.numeric, law$severity))
  bind_rows(lapply(x$fits, row), row.names)
}

prefixed <- function(keys, rows) lapply(rows, function(row) c(keys, row))

bind_rows <- function(rows, row_names) {
  names <- unique(unlist(lapply(rows, names)))
  column <- function(name) unlist(lapply(rows, function(row) if (is.null(row[[name]])) NA else row[[name]]))
  data.frame(sapply(names, column, simplify = FALSE), row.names = row_names, check.names = FALSE)
}

# Returns a row for each quantity of an entry, a line, a treaty or a return period.
figure_rows <- function(place) {
  checks <- place[["checks"]]
  names(checks) <- unlist(lapply(checks, `[[`, "quantity"))
  lapply(union(names(place[["simulated"]]), names(place[["analytic"]])), function(name) {
    estimate <- place[["simulated"]][[name]]
    value <- place[["analytic"]][[name]]
    list(
      quantity = name, simulated = estimate$value, stderr = estimate$stderr, low = estimate$low, high = estimate$high,
      analytic = value$value, error = value$error, kind = value$kind, method = value$method,
      z = checks[[name]]$z, verdict = checks[[name]]$verdict, note = place[["notes"]][[name]]
    )
  })
}

fan_rows <- function(entry) {
  fan <- entry[["fan"]]
  columns <- list(time = fan$times)
  for (name in setdiff(names(fan), c("times", "paths", "final"))) {
    if (endsWith(name, "quantiles")) {
      columns[paste0(sub("quantiles$", "q", name), names(fan[[name]]))] <- fan[[name]]
    } else if (is.list(fan[[name]])) {
      columns[[name]] <- fan[[name]]
    }
  }
  lapply(seq_along(fan$times), function(i) lapply(columns, function(values) values[i][[1]]))
}

treaty_rows <- function(treaty, number) {
  rows_of <- function(place, layer) {
    prefixed(list(treaty = number, type = treaty$type, layer = layer), figure_rows(place))
  }
  do.call(c, Map(rows_of, c(list(treaty), treaty$layers), c(NA, seq_along(treaty$layers))))
}

correlation_rows <- function(entry) {
  names <- lapply(entry[["lines"]], `[[`, "name")
  rows_of <- function(i) {
    row <- function(other, value) list(line = names[[i]], other = other, correlation = value)
    Map(row, names, entry$correlations[[i]])
  }
  do.call(c, lapply(seq_along(entry$correlations), rows_of))
}

# Returns the rows of an entry's places of one kind, each under a column that names it.
rows_by <- function(kind, column, key) {
  function(entry) {
    rows_of <- function(place) prefixed(structure(list(place[[key]]), names = column), figure_rows(place))
    do.call(c, lapply(entry[[kind]], rows_of))
  }
}

parts <- list(
  table = figure_rows,
  fan = fan_rows,
  lines = rows_by("lines", "line", "name"),
  losses = rows_by("losses", "return_period", "return_period"),
  treaties = function(entry) do.call(c, Map(treaty_rows, entry$treaties, seq_along(entry$treaties))),
  correlations = correlation_rows,
  formulas = function(entry) entry[["formulas"]]
)
