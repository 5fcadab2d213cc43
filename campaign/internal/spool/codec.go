package spool

import (
	"encoding/binary"
	"math"
	"reflect"
	"sync"
)

// mostWordBytes bounds the texts that are written once and then named by number.
const mostWordBytes = 2 << 20

// A codec turns values into bytes and back. It remembers the first texts that it
// meets, since names and notes recur in nearly every value.
type codec struct {
	mu        sync.RWMutex
	numbers   map[string]uint64
	words     []string
	wordBytes int
}

func newCodec() *codec { return &codec{numbers: map[string]uint64{}} }

var floatsType = reflect.TypeFor[[]float64]()

func appendFlag(data []byte, set bool) []byte {
	if set {
		return append(data, 1)
	}
	return append(data, 0)
}

func appendFloat(data []byte, x float64) []byte {
	return binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
}

// encode appends a value. Whatever can be nil begins with a flag.
func (c *codec) encode(data []byte, v reflect.Value) []byte {
	kind := v.Kind()
	if kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Map {
		if data = appendFlag(data, !v.IsNil()); v.IsNil() {
			return data
		}
	}
	switch {
	case kind == reflect.Bool:
		return appendFlag(data, v.Bool())
	case v.CanFloat():
		return appendFloat(data, v.Float())
	case v.CanInt():
		return binary.AppendUvarint(data, uint64(v.Int()))
	case v.CanUint():
		return binary.AppendUvarint(data, v.Uint())
	case kind == reflect.String:
		return c.appendText(data, v.String())
	case kind == reflect.Pointer:
		return c.encode(data, v.Elem())
	case kind == reflect.Slice || kind == reflect.Array:
		return c.appendList(data, v)
	case kind == reflect.Map:
		return c.appendMap(data, v)
	case kind == reflect.Struct:
		for i := range v.NumField() {
			if field := v.Field(i); field.CanInterface() {
				data = c.encode(data, field)
			}
		}
		return data
	}
	panic("spool: cannot hold a " + v.Type().String())
}

func (c *codec) appendList(data []byte, v reflect.Value) []byte {
	data = binary.AppendUvarint(data, uint64(v.Len()))
	if v.Type() == floatsType {
		floats, _ := reflect.TypeAssert[[]float64](v)
		for _, x := range floats {
			data = appendFloat(data, x)
		}
		return data
	}
	for i := range v.Len() {
		data = c.encode(data, v.Index(i))
	}
	return data
}

func (c *codec) appendMap(data []byte, v reflect.Value) []byte {
	data = binary.AppendUvarint(data, uint64(v.Len()))
	key := reflect.New(v.Type().Key()).Elem()
	value := reflect.New(v.Type().Elem()).Elem()
	for pairs := v.MapRange(); pairs.Next(); {
		key.SetIterKey(pairs)
		value.SetIterValue(pairs)
		data = c.encode(c.encode(data, key), value)
	}
	return data
}

// appendText writes an odd number for a remembered text, or else twice its length and the text.
func (c *codec) appendText(data []byte, text string) []byte {
	c.mu.Lock()
	defer c.mu.Unlock()
	number, known := c.numbers[text]
	if !known {
		if c.wordBytes+len(text) > mostWordBytes {
			return append(binary.AppendUvarint(data, 2*uint64(len(text))), text...)
		}
		number = uint64(len(c.words))
		c.numbers[text] = number
		c.words = append(c.words, text)
		c.wordBytes += len(text)
	}
	return binary.AppendUvarint(data, 2*number+1)
}

func takeNumber(data *[]byte) uint64 {
	x, size := binary.Uvarint(*data)
	*data = (*data)[size:]
	return x
}

func takeFloat(data *[]byte) float64 {
	bits := binary.LittleEndian.Uint64(*data)
	*data = (*data)[8:]
	return math.Float64frombits(bits)
}

// decode takes what encode wrote from the front of data, into a zero value.
func (c *codec) decode(data *[]byte, v reflect.Value) {
	kind := v.Kind()
	if (kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Map) && takeNumber(data) == 0 {
		return
	}
	switch {
	case kind == reflect.Bool:
		v.SetBool(takeNumber(data) == 1)
	case v.CanFloat():
		v.SetFloat(takeFloat(data))
	case v.CanInt():
		v.SetInt(int64(takeNumber(data)))
	case v.CanUint():
		v.SetUint(takeNumber(data))
	case kind == reflect.String:
		v.SetString(c.takeText(data))
	case kind == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		c.decode(data, v.Elem())
	case kind == reflect.Slice || kind == reflect.Array:
		c.takeList(data, v)
	case kind == reflect.Map:
		c.takeMap(data, v)
	default:
		for i := range v.NumField() {
			if field := v.Field(i); field.CanInterface() {
				c.decode(data, field)
			}
		}
	}
}

func (c *codec) takeList(data *[]byte, v reflect.Value) {
	length := int(takeNumber(data))
	if v.Type() == floatsType {
		floats := make([]float64, length)
		for i := range floats {
			floats[i] = takeFloat(data)
		}
		v.Set(reflect.ValueOf(floats))
		return
	}
	if v.Kind() == reflect.Slice {
		v.Set(reflect.MakeSlice(v.Type(), length, length))
	}
	for i := range length {
		c.decode(data, v.Index(i))
	}
}

func (c *codec) takeMap(data *[]byte, v reflect.Value) {
	length := int(takeNumber(data))
	v.Set(reflect.MakeMapWithSize(v.Type(), length))
	key := reflect.New(v.Type().Key()).Elem()
	value := reflect.New(v.Type().Elem()).Elem()
	for range length {
		key.SetZero()
		value.SetZero()
		c.decode(data, key)
		c.decode(data, value)
		v.SetMapIndex(key, value)
	}
}

func (c *codec) takeText(data *[]byte) string {
	number := takeNumber(data)
	if number%2 == 0 {
		text := string((*data)[:number/2])
		*data = (*data)[number/2:]
		return text
	}
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.words[number/2]
}
