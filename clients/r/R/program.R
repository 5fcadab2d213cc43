# Finds the program, runs it, and turns its exit status into a condition.

find_program <- function() {
  path <- Sys.which("ruinsim")
  if (!nzchar(path)) {
    stop(
      "the ruinsim program is not on the PATH. Unpack the archive for this platform that `make dist` builds, ",
      "or run `go install ./cmd/ruinsim` in a clone, and add the program's folder to the PATH.",
      call. = FALSE
    )
  }
  unname(path)
}

# Returns the lines that the program printed. `input` is a file for its standard input.
call_program <- function(words, input = nullfile(), progress = FALSE) {
  printed <- tempfile()
  on.exit(unlink(printed))
  redirection <- c("2>&1 >", shQuote(printed), "<", shQuote(input))
  command <- paste(c(shQuote(c(find_program(), words)), redirection), collapse = " ")
  windows <- .Platform$OS.type == "windows"
  connection <- pipe(if (windows) paste0('"', command, '"') else paste("exec", command), "r")
  said <- character()
  tryCatch(
    while (length(line <- readLines(connection, n = 1, encoding = "UTF-8")) > 0) {
      if (!grepl("[0-9]% done|s so far", line)) {
        said <- c(said, line)
      } else if (progress) {
        message(line)
      }
    },
    finally = status <- close(connection)
  )
  conclude(if (windows || status < 256) status else status %/% 256, said, progress)
  readLines(printed, encoding = "UTF-8")
}

# The reason for a failure is the last thing said, and may span lines.
conclude <- function(status, said, progress) {
  last <- if (status == 0) length(said) + 1 else max(1, which(startsWith(said, "ruinsim: ")))
  if (progress && last > 1) {
    message(paste(said[seq_len(last - 1)], collapse = "\n"))
  }
  reason <- sub("^ruinsim: ", "", paste(said[seq_along(said) >= last], collapse = "\n"))
  if (status == 3) {
    warning(warningCondition(reason, class = "ruinsim_cross_check"))
  } else if (status != 0) {
    reason <- if (nzchar(reason)) reason else paste("ruinsim ended with the status", status)
    stop(errorCondition(reason, class = c(if (status == 2) "ruinsim_input_error", "ruinsim_error")))
  }
}

flag_words <- function(flags) {
  flags <- Filter(function(value) !is.null(value) && !isFALSE(value), flags)
  if (length(flags) > 0 && (is.null(names(flags)) || !all(nzchar(names(flags))))) {
    stop("give each option by name, as in paths = 10000", call. = FALSE)
  }
  word <- function(name, value) {
    flag <- paste0("--", gsub("[_.]", "-", name))
    if (is.numeric(value)) value <- format(value, scientific = FALSE, digits = 15, decimal.mark = ".")
    if (isTRUE(value)) flag else paste0(flag, "=", value)
  }
  unlist(Map(word, names(flags), flags), use.names = FALSE)
}
