<!--
  Telefonista's dialplan, for the dialplan folder. Do not edit it: change the
  configuration and run `telefonista dialplan freeswitch` again.
  Subscribers' users need user_context = telefonista-phones.
-->
<include>
  <!-- What the phones dial. Emergency calls never wait for the server. -->
  <context name="telefonista-phones">
    <extension name="emergency">
      <condition field="destination_number" expression="^\+351112$">
        <action application="transfer" data="112 XML office"/>
      </condition>
    </extension>
    <extension name="emergency">
      <condition field="destination_number" expression="^000351112$">
        <action application="transfer" data="112 XML office"/>
      </condition>
    </extension>
    <extension name="emergency">
      <condition field="destination_number" expression="^00351112$">
        <action application="transfer" data="112 XML office"/>
      </condition>
    </extension>
    <extension name="emergency">
      <condition field="destination_number" expression="^0112$">
        <action application="transfer" data="112 XML office"/>
      </condition>
    </extension>
    <extension name="emergency">
      <condition field="destination_number" expression="^112$">
        <action application="transfer" data="112 XML office"/>
      </condition>
    </extension>
    <extension name="telefonista">
      <condition field="destination_number" expression="^[0-9A-Za-z*#+][0-9A-Za-z*#+().-]*\z">
        <anti-action application="hangup" data="INVALID_NUMBER_FORMAT"/>
      </condition>
      <condition field="${cond(${strepoch()} &lt; 0${telefonista_until} ? attached : away)}" expression="^attached$">
        <action application="set" data="telefonista_entry=phone"/>
        <action application="set" data="send_silence_when_idle=-1"/>
        <action application="sched_transfer" data="+2 ${destination_number} XML telefonista-fallback"/>
        <action application="park"/>
        <anti-action application="transfer" data="${destination_number} XML telefonista-fallback"/>
      </condition>
    </extension>
  </context>

  <!-- Send outside calls here, with the subscriber's number as the destination. -->
  <context name="telefonista-incoming">
    <extension name="telefonista">
      <condition field="destination_number" expression="^[0-9A-Za-z*#+][0-9A-Za-z*#+().-]*\z">
        <anti-action application="hangup" data="INVALID_NUMBER_FORMAT"/>
      </condition>
      <condition field="${cond(${strepoch()} &lt; 0${telefonista_until} ? attached : away)}" expression="^attached$">
        <action application="set" data="telefonista_entry=incoming"/>
        <action application="set" data="send_silence_when_idle=-1"/>
        <action application="sched_transfer" data="+2 ${destination_number} XML telefonista-direct"/>
        <action application="park"/>
        <anti-action application="transfer" data="${destination_number} XML telefonista-direct"/>
      </condition>
    </extension>
  </context>

  <!-- Ring groups and queues call a member as loopback/201/telefonista-group. -->
  <context name="telefonista-group">
    <extension name="telefonista">
      <condition field="destination_number" expression="^[0-9A-Za-z*#+][0-9A-Za-z*#+().-]*\z">
        <anti-action application="hangup" data="INVALID_NUMBER_FORMAT"/>
      </condition>
      <condition field="${cond(${strepoch()} &lt; 0${telefonista_until} ? attached : away)}" expression="^attached$">
        <action application="set" data="telefonista_entry=group"/>
        <action application="set" data="send_silence_when_idle=-1"/>
        <action application="sched_transfer" data="+2 ${destination_number} XML telefonista-direct"/>
        <action application="park"/>
        <anti-action application="transfer" data="${destination_number} XML telefonista-direct"/>
      </condition>
    </extension>
  </context>

  <!-- A party whom a phone has transferred waits here, while the server checks the target. -->
  <context name="telefonista-refer">
    <extension name="wait">
      <condition>
        <action application="park"/>
      </condition>
    </extension>
  </context>

  <!-- The server's own legs to whatever is not a subscriber. -->
  <context name="telefonista-out">
    <extension name="out">
      <condition field="destination_number" expression="^([0-9A-Za-z*#+]+)$">
        <action application="transfer" data="$1 XML office"/>
      </condition>
    </extension>
  </context>

  <!-- With no server attached: extensions ring, and so do the PBX's own codes and
       the outside numbers that fallback.barred leaves. -->
  <context name="telefonista-fallback">
    <extension name="user">
      <condition field="destination_number" expression="^[0-9+]+\z"/>
      <condition field="${user_exists(id ${destination_number} office)}" expression="^true$">
        <action application="set" data="hangup_after_bridge=true"/>
        <action application="unset" data="telefonista_entry"/>
        <action application="bridge" data="user/${destination_number}@office"/>
        <action application="hangup" data="${originate_disposition}"/>
      </condition>
    </extension>
    <extension name="own-code">
      <condition field="destination_number" expression="^([*][0-9]+)$">
        <action application="transfer" data="$1 XML office"/>
      </condition>
    </extension>
    <extension name="allowed">
      <condition field="destination_number" expression="^(112|([02-9][0-9]?[0-9]?[0-9]?[0-9]?|1([02-9][0-9]?[0-9]?[0-9]?|1(([0-57-9]|6[0-9]?)[0-9]?[0-9]?)?)?)|(0(0(03|3)51|10[0-9][0-9](00351)?)?|10[0-9][0-9](00351)?|[+]351)?1(1([2578]|6[0-9][0-9][0-9])|4(00|14|4)|6[289][0-9][0-9]|8[0-9][0-9])|(0(0(03|3)51|10[0-9][0-9](00351)?)?|10[0-9][0-9](00351)?|351|[+]351)?(2[0-9][0-9]|30[0-9]|6(0[02-69]|[1-35-9][0-9]|4[0-579])|80[089]|9[1-36][0-9])[0-9][0-9][0-9][0-9][0-9][0-9])$">
        <action application="transfer" data="${destination_number} XML office"/>
        <anti-action application="hangup" data="CALL_REJECTED"/>
      </condition>
    </extension>
  </context>

  <context name="telefonista-direct">
    <extension name="user">
      <condition field="destination_number" expression="^[0-9+]+\z"/>
      <condition field="${user_exists(id ${destination_number} office)}" expression="^true$">
        <action application="set" data="hangup_after_bridge=true"/>
        <action application="unset" data="telefonista_entry"/>
        <action application="bridge" data="user/${destination_number}@office"/>
        <action application="hangup" data="${originate_disposition}"/>
      </condition>
    </extension>
    <extension name="unknown">
      <condition>
        <action application="hangup" data="UNALLOCATED_NUMBER"/>
      </condition>
    </extension>
  </context>

  <context name="telefonista-version">
    <extension name="v74932031"/>
  </context>
</include>
