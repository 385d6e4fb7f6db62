package doctor

import (
	"errors"
	"strings"

	"telefonista/internal/doctor/survey"
	"telefonista/internal/settings/config"
)

func (in installation) access(err error) Check {
	check := Check{Subject: "PBX credentials"}
	switch {
	case err == nil:
	case in.UsesAGI() && in.Asterisk.Password == "":
		check.Skipped = "the PBX is checked through ARI, and asterisk.password is not set"
	case errors.Is(err, survey.ErrFusionPBX):
		check.fault("%v. See in FreeSWITCH's log why, and that they can reach the database.", err)
	case in.PBX == config.Asterisk:
		check.fault("%v. Enable http.conf and ari.conf, add the user that %s prints, and check asterisk.url.", err, in.command("ari"))
	default:
		check.fault("%v. Make freeswitch.address and freeswitch.password agree with event_socket.conf.xml.", err)
	}
	return check
}

func (in installation) modules() Check {
	check := Check{Subject: "Modules"}
	if len(in.pbx.MissingModules) > 0 {
		check.fault("The PBX lacks %s. Load them in its modules.conf.", strings.Join(in.pbx.MissingModules, ", "))
	}
	return check
}

func (in installation) version() Check {
	check, v := Check{Subject: "Asterisk's version"}, in.pbx.Asterisk.Version
	switch {
	case v.Refusal != nil && in.UsesAGI():
		check.fault("It is too old: %v. Upgrade Asterisk.", v.Refusal)
	case v.Refusal != nil:
		check.fault("The server will not attach: %v. Upgrade Asterisk.", v.Refusal)
	case !v.Known:
		check.note("%q has no version number. See that it is 18 or later.", v.Name)
	case in.UsesAGI(): // the later additions are all for ARI
	default:
		const evalSub = "EVAL_SUB, which came with func_evalexten in 20.11, 21.6 and 22.1"
		if routines := in.pbx.Asterisk.Routines; !v.HasEvalSub && len(routines) > 0 {
			check.fault("%s lacks %s. So the calls that the server carries run no %s, and lose the recording or ring tones set there. Upgrade Asterisk.",
				v.Name, evalSub, strings.Join(routines, " or "))
		} else if !v.HasEvalSub {
			check.note("%s lacks %s. Upgrade before you write [telefonista-before-ring] or [telefonista-new-leg], which it runs.", v.Name, evalSub)
		}
		if !v.HasProgress {
			check.note("%s lacks ARI's request for a 183, which came in 20.16, 21.11 and 22.6. The server starts early media with a moment of silence instead.", v.Name)
		}
		if !v.HasTechCause {
			check.note("%s does not tell ARI a phone's own SIP status, as 20.17, 22.7 and 23.1 do. A phone's 433 for an anonymous call is taken for a plain failure.", v.Name)
		}
	}
	return check
}

func (in installation) manager() Check {
	check := Check{Subject: "AMI"}
	switch err := in.pbx.Asterisk.ManagerError; {
	case err == nil:
	case in.watches():
		check.fault("%s. So codes keyed in a call do nothing, and the PBX's own transfers may take no barring. "+
			"Enable manager.conf, add the user that %s prints, and check asterisk.ami_address.", firstLine(err), in.command("ami"))
	default:
		check.Skipped = "the server does not need it; for the checks that do, add the user that " + in.command("ami") + " prints"
	}
	return check
}
