<?xml version="1.0"?>
<document type="freeswitch/xml">
  <X-PRE-PROCESS cmd="set" data="force_local_ip_v4={{.SIP.Addr}}"/>
  <X-PRE-PROCESS cmd="set" data="force_local_ip_v6=::1"/>
  <X-PRE-PROCESS cmd="set" data="local_ip_v4={{.SIP.Addr}}"/>
  <X-PRE-PROCESS cmd="set" data="domain=office"/>
  <X-PRE-PROCESS cmd="set" data="hold_music={{html .Music}}"/>
  <X-PRE-PROCESS cmd="set" data="hold_hangup_xfer_exten=hangup:inline"/>
  <!-- FreeSWITCH buffers what it logs to a pipe. The padding pushes out the line that says it is ready. -->
  <X-PRE-PROCESS cmd="set" data="api_on_startup=echo {{printf "%02100d" 0}}"/>
  <section name="configuration">
    <configuration name="modules.conf">
      <modules>
        <load module="mod_console"/>
        <load module="mod_commands"/>
        <load module="mod_dptools"/>
        <load module="mod_dialplan_xml"/>
        <load module="mod_sndfile"/>
        <load module="mod_tone_stream"/>
        <load module="mod_conference"/>
        <load module="mod_loopback"/>
        <load module="mod_event_socket"/>
        <load module="mod_sofia"/>
      </modules>
    </configuration>
    <configuration name="switch.conf">
      <settings>
        <param name="loglevel" value="info"/>
        <param name="max-sessions" value="4000"/>
        <param name="sessions-per-second" value="4000"/>
        <param name="rtp-start-port" value="10000"/>
        <param name="rtp-end-port" value="19999"/>
        <param name="rtp-port-usage-robustness" value="true"/>
        <param name="min-dtmf-duration" value="400"/>
      </settings>
    </configuration>
    <configuration name="console.conf">
      <mappings>
        <map name="all" value="console,info,notice,warning,err,crit,alert"/>
      </mappings>
      <settings>
        <param name="colorize" value="false"/>
        <param name="loglevel" value="info"/>
      </settings>
    </configuration>
    <configuration name="event_socket.conf">
      <settings>
        <param name="listen-ip" value="{{.Control.Addr}}"/>
        <param name="listen-port" value="{{.Control.Port}}"/>
        <param name="password" value="{{.ControlPassword}}"/>
        <param name="apply-inbound-acl" value="loopback.auto"/>
      </settings>
    </configuration>
    <configuration name="conference.conf">
      <profiles>
        <X-PRE-PROCESS cmd="include" data="conference.xml"/>
      </profiles>
    </configuration>
    <configuration name="sofia.conf">
      <profiles>
        <profile name="lab">
          <domains>
            <domain name="office" alias="true" parse="false"/>
          </domains>
          <settings>
            <param name="sip-ip" value="{{.SIP.Addr}}"/>
            <param name="rtp-ip" value="{{.SIP.Addr}}"/>
            <param name="sip-port" value="{{.SIP.Port}}"/>
            <param name="bind-params" value="transport=udp"/>
            <param name="dialplan" value="XML"/>
            <param name="context" value="from-trunk"/>
            <param name="auth-calls" value="true"/>
            <param name="challenge-realm" value="office"/>
            <param name="force-register-domain" value="office"/>
            <param name="force-register-db-domain" value="office"/>
            <param name="force-subscription-domain" value="office"/>
            <param name="multiple-registrations" value="contact"/>
            <param name="inbound-codec-prefs" value="PCMA,PCMU"/>
            <param name="outbound-codec-prefs" value="PCMA,PCMU"/>
            <!-- A softphone that prefers PCMU must still reach the phones of the lab. -->
            <param name="inbound-codec-negotiation" value="greedy"/>
            <param name="rtp-timer-name" value="soft"/>
            <param name="rfc2833-pt" value="101"/>
            <param name="liberal-dtmf" value="true"/>
            <param name="parse-all-invite-headers" value="true"/>
            <param name="hold-music" value="{{html .Music}}"/>
            <param name="enable-3pcc" value="proxy"/>
            <param name="enable-timer" value="false"/>
            <param name="manage-presence" value="true"/>
          </settings>
        </profile>
      </profiles>
    </configuration>
  </section>

  <section name="dialplan">
{{- if .Installed}}
    <X-PRE-PROCESS cmd="include" data="dialplan.xml"/>
{{- end}}
    <context name="from-trunk">
      <extension name="incoming">
{{- if .Installed}}
        <condition field="destination_number" expression="^([\w*#+().;=-]+)$">
          <action application="transfer" data="$1 XML telefonista-incoming"/>
{{- else}}
        <condition field="destination_number" expression="^(\d{1,5})$">
          <action application="transfer" data="$1 XML office"/>
{{- end}}
        </condition>
      </extension>
    </context>
    <!-- What a business would have written before it had heard of Telefonista. -->
    <context name="office">
{{- range .Dialplan}}
      {{.}}
{{- end}}
      <extension name="tone">
        <condition field="destination_number" expression="^\*97$">
          <action application="answer"/>
          <action application="playback" data="tone_stream://%(30000,0,440)"/>
        </condition>
      </extension>
      <extension name="behind-its-back">
        <condition field="destination_number" expression="^\*55(\d+)$">
          <action application="bridge" data="user/$1@office"/>
        </condition>
      </extension>
      <extension name="ring-group">
        <condition field="destination_number" expression="^600$">
          <action application="bridge" data="loopback/203/telefonista-group,loopback/204/telefonista-group,loopback/205/telefonista-group"/>
        </condition>
      </extension>
{{- range $number, $users := .Named}}
      <extension name="{{$number}}">
        <condition field="destination_number" expression="^\Q{{$number}}\E$">
          <action application="bridge" data="{{range $i, $user := $users}}{{if $i}},{{end}}user/{{$user}}@office{{end}}"/>
        </condition>
      </extension>
{{- end}}
      <extension name="absent">
        <condition field="destination_number" expression="^\d+$"/>
        <condition field="${user_exists(id ${destination_number} office)}" expression="^true$"/>
        <condition field="${sofia_contact(lab/${destination_number}@office)}" expression="^error/">
          <action application="hangup" data="SUBSCRIBER_ABSENT"/>
        </condition>
      </extension>
      <extension name="extension">
        <condition field="destination_number" expression="^\d+$"/>
        <condition field="${user_exists(id ${destination_number} office)}" expression="^true$">
          <action application="bridge" data="user/${destination_number}@office"/>
        </condition>
      </extension>
      <extension name="outside">
        <condition field="destination_number" expression="^(\+?\d+)$">
          <action application="bridge" data="{sip_cid_type=pid}sofia/lab/sip:$1@${regex(${sofia_contact(lab/trunk@office)}|^[^@]*@([^,]*)|%1)}"/>
        </condition>
      </extension>
    </context>
  </section>

  <section name="directory">
    <domain name="office">
      <params>
        <param name="password" value="{{.Password}}"/>
        <param name="dial-string" value="${sofia_contact(lab/${dialed_user}@${dialed_domain})}"/>
      </params>
      <users>
        <user id="trunk">
          <variables>
            <variable name="user_context" value="from-trunk"/>
          </variables>
        </user>
{{- range .Accounts}}
        <user id="{{.User}}">
          <variables>
            <variable name="user_context" value="{{if $.Installed}}telefonista-phones{{else}}office{{end}}"/>
{{- with .Name}}
            <variable name="effective_caller_id_name" value="{{html (callerName .)}}"/>
{{- end}}
            <variable name="effective_caller_id_number" value="{{.Number}}"/>
          </variables>
        </user>
{{- end}}
      </users>
    </domain>
  </section>
</document>
