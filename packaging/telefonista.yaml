# Telefonista's configuration. A line that is commented out shows a default or an
# example; /usr/share/doc/telefonista/docs/configuration.md has every key.
# After a change run `telefonista doctor`, which says if the dialplan must be
# installed again.

# Ordinary calls stay in the PBX's own dialplan. With always, the server carries them all.
carry: when_needed

# The number that the outside world sees, for subscribers with none of their own.
#public_number: 210000200
#language: pt
#zone: Europe/Lisbon

asterisk:
  # Choose one. `telefonista dialplan asterisk --ari` and `--ami` then print the users.
  password: ""
  #url: http://127.0.0.1:8088
  #ami_address: 127.0.0.1:5038
  # The context in which your phones dial today.
  #pbx_context: from-internal
  # With agi the PBX carries the calls, and has the set-up services only.
  #interface: ari

#pbx: freeswitch
#freeswitch:
#  password: ClueCon
#  domain: pbx.example.com
#  pbx_context: default
#  incoming_context: default

# What your dialplan answers with a subscriber's mailbox.
#voicemail:
#  busy: vmb{number}
#  no_reply: vmu{number}

# For subscribers who have set nothing.
defaults:
  # Texts go as SIP MESSAGEs too, as softphones show no other.
  messages: yes
  # Without these a second call to a busy phone is the PBX's, and a transfer that
  # joins two outside parties is refused.
  #call_waiting: no
  #join_outside: yes

texts:
  # Each phone gets a text only in the way that it shows.
  once: yes
  # Tells callers from outside aloud that their call is forwarded or waits.
  #spoken_to: outsiders

# Leaves the PBX its own codes that lack a final #, such as FreePBX's *21.
#keypad:
#  require_hash: yes

# Set `appendonly yes` in redis.conf, or changes are lost when Redis restarts.
#redis:
#  address: 127.0.0.1:6379
