package admin

import (
	"cmp"

	"telefonista/internal/telephony"
)

var conditionTitles = map[telephony.Condition]string{
	telephony.Always: "Always", telephony.WhenBusy: "When busy", telephony.WhenNoReply: "On no reply", telephony.WhenUnreachable: "When unreachable",
}

func inEnglish(text string) string    { return text }
func inPortuguese(text string) string { return cmp.Or(portuguese[text], text) }

// portuguese has the console's words by their English.
var portuguese = map[string]string{
	"Board": "Painel", "What happens if…?": "O que acontece se…?", "Import": "Importar", "Export": "Exportar", "Audit trail": "Registo",
	"Keypad card": "Cartão de códigos", "Lab phones": "Telefones", "My services": "Os meus serviços", "Sign in": "Entrar", "Sign out": "Sair",
	"Name": "Nome", "Password": "Palavra-passe", "New password": "Nova palavra-passe", "Change password": "Alterar a palavra-passe",
	"Wrong name or password.": "Nome ou palavra-passe errados.", "Too many tries. Wait a minute.": "Demasiadas tentativas. Aguarde um minuto.",
	"The service is unavailable.": "O serviço está indisponível.", "Something went wrong": "Ocorreu um erro",
	"Save": "Guardar", "Saved": "Guardado", "Add": "Adicionar", "Remove": "Remover", "Cancel": "Cancelar", "Search": "Procurar", "More": "Mais", "Print": "Imprimir",
	"Number": "Número", "Active": "Ativo", "Seconds": "Segundos", "Time": "Hora", "To": "Para", "From": "De", "List": "Lista", "Callers, with commas": "Chamadores, com vírgulas",

	"Calls": "Chamadas", "No calls now.": "Não há chamadas.", "No subscribers.": "Não há assinantes.", "Anonymous": "Anónimo", "free": "livre",
	"calling": "a chamar", "ringing": "a tocar", "waiting": "em espera", "talking": "em chamada", "holding": "com chamada suspensa",
	"suspended": "suspenso", "isolated": "isolado", "idle": "livre", "hears": "ouve",

	"Forwarding": "Reencaminhamento", "Always": "Sempre", "When busy": "Se ocupado", "On no reply": "Se não atender", "When unreachable": "Se inacessível",
	"By a list": "Por lista", "A call that is ringing": "Chamada a tocar", "Do not disturb": "Não incomodar", "Schedule": "Horário", "Schedules": "Horários",
	"outside mon-fri 09:00-18:00": "outside seg-sex 09:00-18:00", "Wake-up": "Despertar", "Block list": "Números bloqueados", "Short numbers": "Marcação abreviada",
	"Short number": "Número abreviado", "Screening lists": "Listas de seleção", "All but these": "Todos menos estes", "Other services": "Outros serviços",
	"Provision": "Aprovisionamento", "The columns of the subscriber file.": "As colunas do ficheiro de assinantes.", "Self-care": "Acesso do assinante",
	"An empty one takes the site's default, shown in grey. To refuse it, write none.": "Uma coluna vazia toma o valor predefinido, a cinzento. Para o recusar, escreva none.",
	"The subscriber signs in with the number and this password.":                      "O assinante entra com o número e esta palavra-passe.",
	"Program": "Programa", "Lift all": "Levantar todos", "Delete this subscriber": "Apagar este assinante",
	deletionWarning: "Apagar um assinante levanta os seus barramentos, pois o telefone continua a funcionar. Para impedir as chamadas, remova a conta na central.",

	"Reject anonymous calls": "Rejeitar chamadas anónimas", "Call waiting": "Chamada em espera", "Barring": "Barramento", "Conference": "Conferência",
	"Outgoing calls": "Chamadas de saída", "Incoming calls": "Chamadas de entrada",
	"N is a number, L a list, P a program, X a conference and Y a party.": "N é um número, L uma lista, P um programa, X uma conferência e Y um conferente.",

	"This leaves out what your role cannot read, such as private lists and barring. A real call may fare otherwise.": "Fica de fora o que o seu perfil não pode ler, como listas privadas e barramentos. Uma chamada real pode ter outro destino.",

	"Withheld": "Número oculto", "Show": "Mostrar", "Calls from": "Chamada de", "Reaches": "Chega a", "Refused": "Recusada", "cause": "causa",

	"A CSV or .xlsx file. Nothing is stored until you confirm.": "Um ficheiro CSV ou .xlsx. Nada é guardado antes de confirmar.",
	"Confirm": "Confirmar", "added": "novos", "changed": "alterados", "unchanged": "sem alteração",
	"Subscriber": "Assinante", "By": "Por", "Door": "Via", "Service": "Serviço", "Detail": "Detalhe",
	"Dial": "Ligar", "Answer": "Atender", "Hang up": "Desligar",
	"Each is a real SIP phone on the lab's PBX. Dial a number, or a code from the keypad card.": "Cada um é um telefone SIP real na central do laboratório. Marque um número, ou um código do cartão.",
}
