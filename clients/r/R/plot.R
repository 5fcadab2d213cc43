# Draws results on R's own devices. The program's charts are in the folder that `out` names.

ink <- "#0072B2"

plot.ruinsim_result <- function(x, quantity = NULL, ...) {
  has_fan <- vapply(x$results, function(entry) !is.null(entry[["fan"]]$quantiles), TRUE)
  if (is.null(quantity) && length(x$swept) == 0 && any(has_fan)) {
    plot_fans(x$results[has_fan], ...)
    return(invisible(x))
  }
  table <- as.data.frame(x)
  if (is.null(quantity)) {
    quantity <- c(intersect(c("ruin_probability", "ultimate_ruin_probability"), table$quantity), table$quantity)[1]
  }
  rows <- table[table$quantity == quantity, ]
  if (nrow(rows) == 0) {
    stop("the result has no ", quantity, "; it has ", toString(unique(table$quantity)), call. = FALSE)
  }
  plot_figures(rows, unlist(x$swept), ...)
  invisible(x)
}

plot.ruinsim_fit <- function(x, ...) {
  laws <- as.data.frame(x)
  graphics::dotchart(rev(laws$aic), rev(laws$name), pch = 19, xlab = "AIC (lower is better)", ...)
  invisible(x)
}

# Under dividends the fan is that of the surviving paths, as in the program's charts.
plot_fans <- function(entries, ...) {
  of_survivors <- function(entry) !is.null(entry$dividends) && !is.null(entry$fan$surviving_quantiles)
  survivors <- vapply(entries, of_survivors, TRUE)
  bands <- Map(function(entry, own) entry$fan[[if (own) "surviving_quantiles" else "quantiles"]], entries, survivors)
  limits <- range(unlist(lapply(bands, `[`, c("0.005", "0.995"))))
  before <- graphics::par(mfrow = rev(grDevices::n2mfrow(length(entries))))
  on.exit(graphics::par(before))
  for (i in seq_along(entries)) {
    band <- lapply(bands[[i]], unlist)
    times <- unlist(entries[[i]]$fan$times)[seq_along(band[["0.5"]])]
    graphics::plot(
      range(times), limits, type = "n", main = entries[[i]]$program, sub = "Median; 50%, 90% and 99% bands",
      xlab = "Time", ylab = if (survivors[i]) "Surplus of surviving paths" else "Surplus", ...
    )
    for (pair in list(c("0.005", "0.995"), c("0.05", "0.95"), c("0.25", "0.75"))) {
      edge <- c(band[[pair[1]]], rev(band[[pair[2]]]))
      graphics::polygon(c(times, rev(times)), edge, border = NA, col = grDevices::adjustcolor(ink, 0.2))
    }
    graphics::lines(times, band[["0.5"]], col = ink, lwd = 2)
    graphics::abline(h = entries[[i]]$model$ruin_level, lty = 2)
  }
}

# The last swept number, or else the program, is on the horizontal axis.
plot_figures <- function(rows, swept, ...) {
  along <- utils::tail(c("program", swept), 1)
  others <- setdiff(c("program", swept), along)
  series <- factor(if (length(others) > 0) do.call(paste, c(rows[others], sep = ", ")) else rep("", nrow(rows)))
  by_program <- along == "program"
  at <- if (by_program) seq_len(nrow(rows)) else rows[[along]]
  colours <- if (by_program) ink else grDevices::hcl.colors(nlevels(series), "Dark 3")
  graphics::plot(
    range(at), range(rows[c("low", "high", "analytic")], na.rm = TRUE), type = "n", xaxt = if (by_program) "n" else "s",
    xlab = along, ylab = rows$quantity[1], sub = "Crosses: formula. Dots: simulation, with its 95% interval", ...
  )
  graphics::segments(at, as.numeric(rows$low), at, as.numeric(rows$high), col = colours[series])
  graphics::points(at, rows$simulated, pch = 19, col = colours[series])
  graphics::points(at, rows$analytic, pch = 4, col = colours[series])
  if (by_program) {
    graphics::axis(1, at, rows$program)
  } else {
    graphics::legend("topright", levels(series), fill = colours, bty = "n")
  }
}
