package lab

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
)

type ariChannel struct {
	ID, Name, State string
	Dialplan        struct {
		Context, Exten string
		App            string `json:"app_name"`
	}
}

type ariBridge struct {
	ID, Technology string
	Class          string `json:"bridge_class"`
	Channels       []string
}

func (a asterisk) activity(ctx context.Context) (Activity, error) {
	channels, channelsErr := ariList[ariChannel](ctx, a, "channels")
	bridges, bridgesErr := ariList[ariBridge](ctx, a, "bridges")
	var activity Activity
	for _, c := range channels {
		activity.Channels = append(activity.Channels,
			fmt.Sprintf("%s (%s, %s, in %s at %s@%s)", c.Name, c.ID, c.State, c.Dialplan.App, c.Dialplan.Exten, c.Dialplan.Context))
	}
	for _, b := range bridges {
		if b.Class == "parking" {
			continue // A parking lot outlives its calls.
		}
		activity.Bridges = append(activity.Bridges, fmt.Sprintf("%s (%s, with %v)", b.ID, b.Technology, b.Channels))
	}
	return activity, errors.Join(channelsErr, bridgesErr)
}

func ariList[T ariChannel | ariBridge](ctx context.Context, a asterisk, resource string) ([]T, error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, a.url()+"/ari/"+resource, nil)
	if err != nil {
		return nil, err
	}
	req.SetBasicAuth(observerUser, a.lab.state.ControlPassword)
	req.Close = true // An idle connection would delay Asterisk's shutdown.
	res, err := http.DefaultClient.Do(req)
	if err != nil {
		return nil, err
	}
	defer res.Body.Close()
	if res.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("listing Asterisk's %s: %s", resource, res.Status)
	}
	var list []T
	err = json.NewDecoder(res.Body).Decode(&list)
	return list, err
}
