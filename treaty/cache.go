package treaty

import (
	"sync"

	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/treaty/internal/pilot"
)

// A Cache keeps what is costly in pricing, such as pilots, from one Plan to the
// next. No Book may change while it is in use. The zero value is empty, and it is
// safe for concurrent use.
type Cache struct {
	mutex sync.Mutex
	// It holds what belongs to the last book that it met.
	book   *process.Book
	known  []*process.Source
	pilots map[string]func() *pilot.Sample
}

// mostPilots bounds the memory of a Cache.
const mostPilots = 8

func (c *Cache) sources(book *process.Book) []*process.Source {
	if c == nil {
		return book.Sources()
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.turnTo(book)
	return c.known
}

func (c *Cache) turnTo(book *process.Book) {
	if c.book != book {
		c.book, c.known, c.pilots = book, book.Sources(), nil
	}
}

// pilot returns the sample that a book has under a key, and draws it if there is none.
func (c *Cache) pilot(book *process.Book, key string, draw func() *pilot.Sample) *pilot.Sample {
	if c == nil {
		return draw()
	}
	c.mutex.Lock()
	c.turnTo(book)
	sample := c.pilots[key]
	if sample == nil {
		if len(c.pilots) == 0 || len(c.pilots) == mostPilots {
			c.pilots = map[string]func() *pilot.Sample{}
		}
		sample = sync.OnceValue(draw)
		c.pilots[key] = sample
	}
	c.mutex.Unlock()
	return sample()
}
