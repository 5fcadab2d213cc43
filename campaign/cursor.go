package campaign

import (
	"encoding/json"
	"slices"

	"github.com/ruinsim/ruinsim/campaign/internal/archive"
)

// A cursor goes through the parts in some files of one kind, in order.
type cursor struct {
	kind  string
	paths []string
	// optima are the merge's. A file whose own give other batches is passed over.
	optima []*Optimum

	file    *archive.Reader
	digests []string
	// differing holds those of the optima at which the file did not arrive.
	differing map[*Optimum]bool
	ahead     *part
}

// next returns the next part if it is of a batch, and else nil. The caller must
// then read the part's tallies from the file.
func (c *cursor) next(batch int) (*part, error) {
	for c.ahead == nil && (c.file != nil || len(c.paths) > 0) {
		step := c.readPart
		if c.file == nil {
			step = c.openFile
		}
		if err := step(); err != nil {
			return nil, err
		}
	}
	p := c.ahead
	if p == nil || p.Batch != batch {
		return nil, nil
	}
	c.ahead = nil
	return p, nil
}

func (c *cursor) openFile() (err error) {
	if c.file, err = archive.Open(c.paths[0], c.kind); err != nil {
		return err
	}
	c.paths = c.paths[1:]
	h, err := readJSON[header](c.file)
	if err != nil {
		return err
	}
	if !sameLayout(c.optima, h.Optima) {
		c.close()
		return nil
	}
	c.digests = h.digests()
	c.differing = map[*Optimum]bool{}
	for i, o := range c.optima {
		if !o.near(h.Optima[i]) {
			c.differing[o] = true
		}
	}
	return nil
}

func (c *cursor) readPart() error {
	record, err := c.file.Next()
	if err != nil || len(record) == 0 {
		c.close()
		return err
	}
	c.ahead = new(part)
	if json.Unmarshal(record, c.ahead) != nil || !slices.Contains(c.digests, c.ahead.Campaign) {
		return c.stray()
	}
	return nil
}

// stray returns the error for the part ahead, which has no place in the campaign.
func (c *cursor) stray() error {
	return c.file.Damaged("it holds a part that the campaign does not have")
}

func (c *cursor) close() {
	if c.file != nil {
		c.file.Close()
		c.file = nil
	}
}
