package kernel

// Deduct sets each row of a table to that of x, less the running sum of the table's own rows.
// It takes the first columns, up to a multiple of Width, which the stride is too.
func Deduct(level Level, table, x []float64, stride, columns int) {
	x, columns = x[:len(table)], min(Pad(columns), stride)
	if level >= AVX2 {
		deductAVX2(table, x, stride, columns)
	} else {
		deductGo(table, x, stride, columns)
	}
}

// deductGo is the twin of the deduct kernel.
func deductGo(table, x []float64, stride, columns int) {
	for column := 0; column < columns; column += 4 {
		var a, b, c, d float64
		for i := column; i < len(table); i += stride {
			row, whole := (*[4]float64)(table[i:]), (*[4]float64)(x[i:])
			a, b, c, d = a+row[0], b+row[1], c+row[2], d+row[3]
			*row = [4]float64{whole[0] - a, whole[1] - b, whole[2] - c, whole[3] - d}
		}
	}
}
