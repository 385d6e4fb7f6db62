package features

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
	"telefonista/keypad"
)

// standard lists our services, in the order in which people see them.
func standard() []Service {
	return []Service{
		unconditionalForwarding, forwardingOnBusy, forwardingOnNoReply, forwardingWhenUnreachable, selectiveForwarding, deflection,
		doNotDisturb, dndOverride, outgoingBarring, incomingBarring, blockList, pinChange, anonymousCallRejection, withholding,
		closedUserGroups, abbreviatedDialling, hold, callWaiting, transfer, threeParty, conference, portability, maliciousCallID,
		completionOnBusy, completionOnNoReply, wakeUp, recurringWakeUp, ringAlso, callReturn, missedCallNotices,
	}
}

// NewSite checks a configuration, and gives it our services and the added ones.
// Its errors name the key or the service at fault. It is not offered API.
func NewSite(config telephony.Config, added ...Service) (*telephony.Site, error) {
	site, err := telephony.CheckedSite(config)
	if err != nil {
		return nil, err
	}
	s := &services{site: site, codes: map[mmi.Function]serviceCode{}, checks: map[Place][]Check{}, handlers: map[reflect.Type]handler{}}
	all := standard()
	for _, service := range added {
		if err := service.validate(); err != nil {
			return nil, fmt.Errorf("the added service %q: %w", service.Name, err)
		} else if slices.ContainsFunc(all, func(other Service) bool { return other.Name == service.Name }) {
			return nil, fmt.Errorf("two services are called %q", service.Name)
		}
		all = append(all, isolate(service, config.Timers.AddedService))
	}
	grammars := map[mmi.Function]mmi.Grammar{}
	for _, service := range all {
		if err := s.enter(service, grammars); err != nil {
			return nil, err
		}
	}
	if site.Codes, err = keypad.NewTable(grammars, config.Keypad); err != nil {
		return nil, fmt.Errorf("keypad.%w", err)
	}
	if s.programs, err = compilePrograms(config.Barring, site.Plan); err != nil {
		return nil, fmt.Errorf("barring.%w", err)
	}
	site.Router, site.Controller, site.Card = s, s, card(all, site.Codes)
	return site, nil
}

// services is what a site's services have declared, indexed for use.
type services struct {
	site      *telephony.Site
	codes     map[mmi.Function]serviceCode
	checks    map[Place][]Check
	handlers  map[reflect.Type]handler
	needCalls []telephony.Service
	programs  map[telephony.Direction]map[int]program
}

// serviceCode is a code with the grant that it needs.
type serviceCode struct {
	Code
	service telephony.Service
}

func (s Service) function(code Code) mmi.Function { return mmi.Function(cmp.Or(code.Name, s.Name)) }

func (s *services) enter(service Service, grammars map[mmi.Function]mmi.Grammar) error {
	// The block list comes with incoming barring, and the PIN needs no grant.
	name := telephony.Service(service.Name)
	if service.needsCalls {
		s.needCalls = append(s.needCalls, name)
	}
	if name != "" && !slices.Contains(s.site.ServiceNames(), name) {
		s.site.Services = append(s.site.Services, telephony.Offered{Name: name, Title: notice.Phrase(service.Title)})
	}
	for _, code := range service.Codes {
		function := service.function(code)
		if _, taken := s.codes[function]; taken {
			return fmt.Errorf("two codes are called %q", function)
		}
		s.codes[function], grammars[function] = serviceCode{code, name}, code.grammar()
	}
	for _, check := range service.Checks {
		if check.apply == nil {
			check.apply = service.applying(check)
		}
		s.checks[check.At] = append(s.checks[check.At], check)
	}
	for _, h := range service.commands {
		s.handlers[h.command] = h
	}
	return nil
}
