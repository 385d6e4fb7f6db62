# A configuration of the first release. The test fills in the words in capitals.
public_number: 210000200
asterisk:
  interface: INTERFACE
  url: ARI_URL
  password: PASSWORD
  pbx_context: office
agi:
  listen: AGI_ADDRESS
redis:
  address: REDIS_ADDRESS
prompts:
  directory: PROMPTS
api:
  listen: ""
timers: {no_reply: 1s, announcement: 300ms}
