# Writes R values as ruinsim's JSON. R cannot tell one number from a list of one, so the schema decides.

cache <- new.env()

# Returns the keys whose value is a list wherever they occur.
list_keys <- function() {
  if (is.null(cache$list_keys)) {
    is_list <- keys_of(jsonlite::parse_json(paste(call_program("schema"), collapse = "\n")))
    cache$list_keys <- setdiff(names(is_list), names(is_list)[!is_list])
  }
  cache$list_keys
}

# Returns, for each key in a part of the schema, whether it takes a list.
keys_of <- function(schema) {
  own <- vapply(schema[["properties"]], function(key) identical(key[["type"]], "array"), TRUE)
  parts <- Filter(is.list, unname(schema))
  c(own, unlist(lapply(parts, keys_of)))
}

stands_for_list <- function(value, key) {
  is.atomic(value) && !is.null(value) && (length(value) != 1 || key %in% list_keys())
}

plain <- function(value, key = "") {
  if (is.data.frame(value) || is.matrix(value)) {
    rows <- lapply(seq_len(nrow(value)), function(i) as.list(value[i, , drop = FALSE]))
    return(lapply(rows, plain))
  }
  if (stands_for_list(value, key)) {
    value <- as.list(unname(value))
  }
  if (is.list(value)) {
    return(if (is.null(names(value))) lapply(value, plain) else Map(plain, value, names(value)))
  }
  value
}

# Infinite and missing numbers become words, which ruinsim takes or refuses by their key.
to_json <- function(value, key = "", pretty = FALSE) {
  jsonlite::toJSON(plain(value, key), auto_unbox = TRUE, digits = I(17), null = "null", na = "string", pretty = pretty)
}
