package redisstate

import "telefonista/internal/features"

// Defaults are a site's values for subscribers who have none of their own.
// They are never stored.
type Defaults interface {
	// Fill completes a subscriber as it was stored.
	Fill(*features.Subscriber)
	// Edit runs edit on the completed subscribers, and leaves them as they are to be stored.
	Edit(subscribers []*features.Subscriber, edit func([]*features.Subscriber) ([]features.Record, error)) ([]features.Record, error)
}

// Blank returns a subscriber who has nothing but the defaults.
func (s *Store) Blank() *features.Subscriber {
	blank, _ := s.withDefaults(&features.Subscriber{}, nil)
	return blank
}

// withDefaults completes the result of a read.
func (s *Store) withDefaults(subscriber *features.Subscriber, err error) (*features.Subscriber, error) {
	if subscriber != nil && s.config.Defaults != nil {
		s.config.Defaults.Fill(subscriber)
	}
	return subscriber, err
}

func (s *Store) editWithDefaults(subscribers []*features.Subscriber, edit func([]*features.Subscriber) ([]features.Record, error)) ([]features.Record, error) {
	if s.config.Defaults == nil {
		return edit(subscribers)
	}
	return s.config.Defaults.Edit(subscribers, edit)
}
