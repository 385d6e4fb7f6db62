package numbering

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/nyaruka/phonenumbers"
)

// country is a national numbering plan.
type country struct {
	// code is the calling code, such as 351.
	code string
	// exit is the international prefixes, such as 00.
	exit set
	// nationalPrefix may precede a national number: 0 in Britain, 1 in the
	// United States. writtenPrefix is the same where people write it as part
	// of the number, and otherwise empty.
	nationalPrefix, writtenPrefix string
	// shapes is every string as long as a national number.
	shapes set

	national, services table

	// The defaults of the settings of the same names.
	emergency, trunkPrefixes, carrierPrefixes []string
}

func portugal() country {
	return country{
		code:   "351",
		exit:   literal("00"),
		shapes: pattern(`\d{9}`),
		national: table{}.
			add(pattern(`2\d{8}`), Fixed).
			add(pattern(`9[1236]\d{7}`), Mobile).
			add(pattern(`800\d{6}`), Free).
			add(pattern(`80[89]\d{6}`), SharedCost).
			add(pattern(`(70[78]|76[0-2])\d{6}`), Premium).
			add(pattern(`(60[178]|64[68])\d{6}`), Audiotext).
			// The rest of 6 is not audiotext. Were it unknown, every barring
			// program would stop it.
			add(pattern(`30\d{7}|6\d{8}`), Nomadic),
		services: table{}.
			add(pattern(`117|116\d{3}`), Free).
			add(pattern(`11[58]|144|14(00|14)|18\d\d|16[289]\d\d`), Short),
		emergency:       []string{"112"},
		trunkPrefixes:   []string{"0"},
		carrierPrefixes: []string{"10XX"},
	}
}

// findCountry returns the plan of a country by its ISO 3166 code.
func findCountry(region string) (country, error) {
	if region == "PT" {
		return portugal(), nil
	}
	plans, err := phonenumbers.MetadataCollection()
	if err != nil {
		return country{}, err
	}
	shortPlans, err := phonenumbers.ShortNumberMetadataCollection()
	if err != nil {
		return country{}, err
	}
	if !phonenumbers.GetSupportedRegions()[region] {
		return country{}, fmt.Errorf("%q is not a two-letter country code such as PT", region)
	}
	plan, short := planOf(region, plans), planOf(region, shortPlans)
	c := country{
		code:           strconv.Itoa(int(plan.GetCountryCode())),
		exit:           pattern(plan.GetInternationalPrefix()),
		nationalPrefix: plan.GetNationalPrefix(),
		national:       nationalTable(plan),
		services: table{}.
			add(described(short.GetPremiumRate()), Premium).
			add(described(short.GetTollFree()).and(described(short.GetShortCode())), Free).
			add(described(short.GetShortCode()), Short),
		emergency: described(short.GetEmergency()).members(),
	}
	if writesNationalPrefix(region, c.nationalPrefix) {
		c.writtenPrefix = c.nationalPrefix
	}
	for _, length := range plan.GetGeneralDesc().GetPossibleLength() {
		c.shapes = c.shapes.or(anyDigit.repeat(int(length), int(length)))
	}
	// Jamaica is dialled from the United States as if it were at home.
	for _, other := range phonenumbers.GetRegionCodesForCountryCode(int(plan.GetCountryCode())) {
		if other != region {
			c.national = c.national.add(nationalTable(planOf(other, plans)).all(), International)
		}
	}
	return c, nil
}

// planOf returns nil, which describes no number, for a region that has no plan.
func planOf(region string, plans *phonenumbers.PhoneMetadataCollection) *phonenumbers.PhoneMetadata {
	i := slices.IndexFunc(plans.GetMetadata(), func(plan *phonenumbers.PhoneMetadata) bool { return plan.GetId() == region })
	if i < 0 {
		return nil
	}
	return plans.GetMetadata()[i]
}

func nationalTable(plan *phonenumbers.PhoneMetadata) table {
	fixed, mobile := described(plan.GetFixedLine()), described(plan.GetMobile())
	if plan.GetSameMobileAndFixedLinePattern() {
		mobile = fixed
	}
	return table{{fixed.and(mobile), ClassesOf(Fixed, Mobile)}}.
		add(fixed, Fixed).
		add(mobile.or(described(plan.GetPager())).or(described(plan.GetVoicemail())), Mobile).
		add(described(plan.GetVoip()).or(described(plan.GetUan())), Nomadic).
		override(described(plan.GetSharedCost()), ClassesOf(SharedCost)).
		override(described(plan.GetTollFree()), ClassesOf(Free)).
		// Personal numbers, such as Britain's 070, are a common cover for toll fraud.
		override(described(plan.GetPremiumRate()).or(described(plan.GetPersonalNumber())), ClassesOf(Premium))
}

func described(numbers *phonenumbers.PhoneNumberDesc) set {
	return pattern(numbers.GetNationalNumberPattern())
}

func writesNationalPrefix(region, prefix string) bool {
	example := phonenumbers.GetExampleNumber(region)
	if example == nil {
		return false
	}
	written := phonenumbers.NormalizeDigitsOnly(phonenumbers.Format(example, phonenumbers.NATIONAL))
	return strings.HasPrefix(written, prefix+phonenumbers.GetNationalSignificantNumber(example))
}
