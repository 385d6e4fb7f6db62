package redisstate

import "telefonista/internal/telephony"

// Blank returns a subscriber who has nothing but the defaults.
func (s *Store) Blank() *telephony.Subscriber {
	blank, _ := s.withDefaults(&telephony.Subscriber{}, nil)
	return blank
}

// withDefaults completes the result of a read.
func (s *Store) withDefaults(subscriber *telephony.Subscriber, err error) (*telephony.Subscriber, error) {
	if subscriber != nil && s.config.Defaults != nil {
		s.config.Defaults.Fill(subscriber)
	}
	return subscriber, err
}

func (s *Store) editWithDefaults(subscribers []*telephony.Subscriber, edit func([]*telephony.Subscriber) ([]telephony.Record, error)) ([]telephony.Record, error) {
	if s.config.Defaults == nil {
		return edit(subscribers)
	}
	return s.config.Defaults.Edit(subscribers, edit)
}
