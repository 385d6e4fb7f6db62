package notice

var (
	dndOn    = plain("dnd-on", "NÃO INCOMODAR ATIVO", "DO NOT DISTURB ON")
	dndOff   = plain("dnd-off", "NÃO INCOMODAR INATIVO", "DO NOT DISTURB OFF")
	dndLevel = show(" NÍVEL ", " LEVEL ").say(record("level", "nível", "level"))
	dndStop  = show("NÃO INCOMODAR: CHAMADA REJEITADA", "DO NOT DISTURB: CALL REJECTED").say(
		record("dnd-call-rejected", "não incomodar, chamada rejeitada", "do not disturb, call rejected"))

	sayOverride = record("dnd-override", "para ligar mesmo assim, marque", "to call anyway, dial")

	dndAnnouncements = map[int]Prompt{
		1: record("dnd-general", "o assinante não deseja ser incomodado",
			"the person you have called does not wish to be disturbed"),
		2: record("dnd-meeting", "o assinante está em reunião", "the person you have called is in a meeting"),
		3: record("dnd-away", "o assinante está ausente", "the person you have called is away"),
	}

	basicServices = map[int]Notice{
		1: plain("voice", "VOZ", "VOICE"),
		2: plain("video", "VÍDEO", "VIDEO"),
		3: plain("fax", "FAX", "FAX"),
	}
)

// DNDOn answers an interrogation with the basic services that are covered (1
// voice, 2 video, 3 fax) and the protection level.
func DNDOn(services []int, level int) Notice {
	n := dndOn.withList(services).saying(dndOn.Speech()...)
	for _, service := range services {
		n = n.say(basicServices[service].Speech()...)
	}
	return n.then(dndLevel).withCount(level)
}

// DNDChanged tells a subscriber's phones of the new state.
func DNDChanged(active bool) Notice {
	if active {
		return dndOn
	}
	return dndOff
}

// DoNotDisturb is for the caller. The announcement is 2 for "in a meeting", 3
// for "away", and anything else for the general one.
func DoNotDisturb(announcement int) Notice {
	prompt, exists := dndAnnouncements[announcement]
	if !exists {
		prompt = dndAnnouncements[1]
	}
	return show("NÃO INCOMODAR", "DO NOT DISTURB").say(prompt)
}

// DoNotDisturbOverridable is DoNotDisturb with the keys that override it.
func DoNotDisturbOverridable(announcement int, keys string) Notice {
	return DoNotDisturb(announcement).say(sayOverride).say(spell(keys)...)
}

// CallStoppedByDND tells the subscriber of one rejected call. The caller may
// be empty.
func CallStoppedByDND(caller string, service int) Notice {
	n := dndStop.from(caller)
	if name, exists := basicServices[service]; exists {
		return n.with(" (").then(name).with(")")
	}
	return n
}
