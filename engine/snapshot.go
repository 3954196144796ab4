package engine

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"

	"enpac/engine/internal/coloured"
	"enpac/engine/internal/param"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/petri"
)

type snapshot struct {
	Version, Name, Format string
	Memory                int64
	Net                   *petri.Net
	Coloured              *coloured.Net
	Instance              param.Instance
}

// MarshalBinary returns the model's net, without its formulas, for another process of the same
// program. It is no format for keeping a net: see WriteNet.
func (m *Model) MarshalBinary() ([]byte, error) {
	var data bytes.Buffer
	err := gob.NewEncoder(&data).Encode(snapshot{Version(), m.name, m.format, m.memory, m.net, m.coloured, m.instance})
	return data.Bytes(), err
}

// UnmarshalBinary fills a zero Model with what MarshalBinary returned in the same version of enpac.
func (m *Model) UnmarshalBinary(data []byte) error {
	var s snapshot
	switch err := gob.NewDecoder(bytes.NewReader(data)).Decode(&s); {
	case m.net != nil || m.coloured != nil:
		return errors.New("the model has a net already")
	case err != nil:
		return fmt.Errorf("the copy of the net is damaged: %w", err)
	case s.Version != Version():
		return fmt.Errorf("the copy of the net is from enpac %s, and this is %s", s.Version, Version())
	case (s.Net == nil) == (s.Coloured == nil):
		return errors.New("the copy holds no net")
	case s.Net != nil:
		if err := netfile.Validate(s.Net); err != nil {
			return err
		}
	}
	m.name, m.format, m.memory, m.net, m.coloured = s.Name, s.Format, s.Memory, s.Net, s.Coloured
	m.instance = s.Instance
	return nil
}
