package scenarios

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"math"

	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A stored scenario holds its tables in little-endian binary, since they may have
// millions of rows. An event is four floats. A year table is a byte that says
// whether it has days, and for each year a varint count of rows, each a float and any day.

var errDamagedTable = errors.New("the stored table is damaged; run the scenario again")

func appendFloat(b []byte, x float64) []byte {
	return binary.LittleEndian.AppendUint64(b, math.Float64bits(x))
}

func readFloat(b []byte) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(b)) }

// write gives out the stored form in parts, each valid during the call.
func (t *storedTable) write(emit func(part []byte)) {
	var b []byte
	switch {
	case t.events != nil:
		for _, row := range t.events.Rows() {
			b = appendFloat(appendFloat(appendFloat(appendFloat(b[:0], row.Rate), row.Mean), row.SD), row.Exposure)
			emit(b)
		}
	case t.years != nil:
		dated := byte(0)
		if t.years.Dated() {
			dated = 1
		}
		emit([]byte{dated})
		for y := range t.years.Count() {
			losses, days := t.years.Year(y)
			b = binary.AppendUvarint(b[:0], uint64(len(losses)))
			for i, loss := range losses {
				if b = appendFloat(b, loss); days != nil {
					b = binary.LittleEndian.AppendUint16(b, days[i])
				}
			}
			emit(b)
		}
	default:
		emit(t.packed)
	}
}

// MarshalText encodes the table in base 64. Unlike JSON, text is not scanned again.
func (t *storedTable) MarshalText() ([]byte, error) {
	size := 0
	t.write(func(part []byte) { size += len(part) })
	all := make([]byte, 0, size)
	t.write(func(part []byte) { all = append(all, part...) })
	return base64.StdEncoding.AppendEncode(nil, all), nil
}

// UnmarshalText keeps the bytes for unpackEvents or unpackYears.
func (t *storedTable) UnmarshalText(text []byte) (err error) {
	t.packed, err = base64.StdEncoding.AppendDecode(nil, text)
	return err
}

func (t *storedTable) unpackEvents() (err error) {
	const size = 32
	if len(t.packed)%size != 0 {
		return errDamagedTable
	}
	rows := make([]severity.EventLoss, len(t.packed)/size)
	for i := range rows {
		b := t.packed[i*size:]
		rows[i] = severity.EventLoss{Rate: readFloat(b), Mean: readFloat(b[8:]), SD: readFloat(b[16:]), Exposure: readFloat(b[24:])}
	}
	t.packed = nil
	t.events, err = severity.NewEventTable(rows)
	return err
}

func (t *storedTable) unpackYears(count int) (err error) {
	if len(t.packed) == 0 {
		return errDamagedTable
	}
	b, size := t.packed[1:], 8
	var days []uint16
	if t.packed[0] == 1 {
		size += 2
		days = make([]uint16, 0, len(b)/size)
	}
	years, losses := make([]int32, 0, len(b)/size), make([]float64, 0, len(b)/size)
	for y := range count {
		rows, used := binary.Uvarint(b)
		if used <= 0 || rows > uint64((len(b)-used)/size) {
			return errDamagedTable
		}
		for b = b[used:]; rows > 0; rows-- {
			years, losses = append(years, int32(y+1)), append(losses, readFloat(b))
			if days != nil {
				days = append(days, binary.LittleEndian.Uint16(b[8:]))
			}
			b = b[size:]
		}
	}
	t.packed = nil
	t.years, err = process.NewYearTable(count, years, losses, days)
	return err
}
