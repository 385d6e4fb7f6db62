package esl

import (
	"context"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"telefonista/esl/internal/socket"
	"telefonista/internal/doctor/survey"
)

// FusionPBX's handler answers list_users with nobody, and takes xml_locate for a
// call to the public context. So these scripts use its Lua code directly, inside
// FreeSWITCH, and we need no password for its database. Each takes one name.
const (
	// contextScript asks the handler as a call does, through its cache.
	contextScript = `
		XML_REQUEST = {section = "dialplan"}
		params = freeswitch.Event("REQUEST_PARAMS")
		params:addHeader("Hunt-Context", %q)
		for _, header in ipairs({"Caller-Destination-Number", "variable_sip_to_user", "variable_sip_req_user"}) do
			params:addHeader(header, "0")
		end
		argv = {[0] = "app.lua", "xml_handler"}
		dofile(freeswitch.getGlobalVariable("script_dir") .. "/app.lua")
		stream:write("+OK" .. (XML_STRING or ""))`

	// usersScript writes each extension as a URL's query, with spaces between them.
	usersScript = `
		require "resources.functions.config"
		local database, lines = require("resources.functions.database").new("system"), {}
		assert(database:query([[
			SELECT extension, user_context, effective_caller_id_name, number_alias
			FROM v_extensions JOIN v_domains USING (domain_uuid)
			WHERE domain_name = :domain AND enabled = true ORDER BY extension]], {domain = %q},
			function(row)
				local fields = {}
				for column, value in pairs(row) do
					table.insert(fields, column .. "=" .. value:gsub("%%W", function(c) return ("%%%%%%02X"):format(c:byte()) end))
				end
				table.insert(lines, table.concat(fields, "&"))
			end))
		database:release()
		stream:write("+OK " .. table.concat(lines, " "))`
)

func (s surveyor) isFusionPBX(ctx context.Context) bool {
	return s.hasModule(ctx, "mod_lua") && slices.ContainsFunc(s.configuration(ctx, "lua.conf").find("param"), func(param *element) bool {
		return param.attributes["name"] == "xml-handler-script" && strings.HasSuffix(param.attributes["value"], "app.lua xml_handler")
	})
}

// runLua runs a script for a name that has passed Config.Check.
func (s surveyor) runLua(ctx context.Context, script, name string) (string, error) {
	reply, err := s.conn.Send(ctx, socket.Command{Line: "api lua ~" + strings.Join(strings.Fields(fmt.Sprintf(script, name)), " ")})
	if err != nil {
		return "", fmt.Errorf("%w: %w", survey.ErrFusionPBX, err)
	}
	return strings.TrimPrefix(reply, "+OK"), nil
}

// fusionPBXContext is empty if the database has no such context.
func (s surveyor) fusionPBXContext(ctx context.Context, name string) (string, error) {
	return s.runLua(ctx, contextScript, name)
}

func (s surveyor) fusionPBXUsers(ctx context.Context) (users []user, err error) {
	listing, err := s.runLua(ctx, usersScript, s.config.Domain)
	for line := range strings.FieldsSeq(listing) {
		row, _ := url.ParseQuery(line) // the script has escaped it
		users = append(users, user{id: row.Get("extension"), context: row.Get("user_context"), name: row.Get("effective_caller_id_name"), number: row.Get("number_alias")})
	}
	return users, err
}
