package listing

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/ruinsim/ruinsim/internal/table"
)

// A sense is a set of things that a header says of its column.
type sense uint32

const (
	saysMoney      sense = 1 << iota // some amount of a claim
	saysAmount                       // the word amount itself
	saysIncurred                     // the whole of the claim
	saysPart                         // a reserve, an expense or a recovery
	saysClaim                        // the word claim, which may head its number or its amount
	saysValue                        // may be money, or anything else
	saysIdentifier                   // a number that names or counts
	saysTerm                         // money of the policy, not of the claim
	saysInsured
	saysAttribute // a property of what stands beside it, as in loss ratio
	saysThing     // something other than the claim
	saysDate
	saysTime // may be a date
	saysYear
	saysQuarter
	saysMonth
	saysDay
	saysOccurrence
	saysHandling  // a later step in a claim's life
	saysOtherDate // of a date that is not the claim's
	saysCurrency
	saysRemark
	saysNothing // a known word with no sense of its own
)

func (s sense) any(of sense) bool { return s&of != 0 }

// vocabulary has the words of headers, in the languages of the larger insurance markets.
var vocabulary = map[sense]string{
	saysMoney | saysAmount: `amount amounts amt betrag montant importe monto importo ammontare bedrag beløb beløp belopp kwota částka
		összeg tutar tutarı сумма ποσό 金額 金额 금액`,
	saysMoney | saysIncurred: "incurred ultimate total gross aufwand gesamt charge totale totaal schadelast",
	saysMoney: `charges cost costs cst size severity net indemnity damage damages payout sum summe höhe kosten coût coste costo
		cuantía indemnité indemnización erstatning erstatningsbeløb summa suma убыток ущерб`,
	saysMoney | saysOccurrence: "loss losses perte pertes pérdida pérdidas",
	saysMoney | saysHandling: `paid payment payments settlement settled zahlung zahlungen bezahlt paiement payé règlement pago pagado pagato
		betaald udbetalt wypłata выплата`,
	saysMoney | saysPart: "reserve reserves outstanding os recovery recoveries salvage expense expenses alae fee fees rückstellung reserva",
	saysClaim | saysOccurrence: `claim claims clm schaden schadens schäden sinistre sinistres siniestro siniestros sinistro sinistri schade skade skada szkoda szkody kár hasar
		убытка`,
	saysValue:      "value values wert valeur valor valore",
	saysIdentifier: "id no nr nb num number # ref reference key index row seq serial unnamed obs nummer numéro nº номер 番号 编号 번호",
	saysTerm: `premium premiums deductible excess retention limit exposure tiv si versicherungssumme prämie selbstbehalt selbstbeteiligung
		franchise prime prima premie deducible franquicia assuré assurée asegurada asegurado assicurata verzekerd forsikringssum
		страховая премия`,
	saysInsured: "insured assured",
	saysAttribute: `type cause code status ratio rate count counts flag indicator class category method age days duration lag delay percent
		pct share weight vat tax zip postcode plz phone state location lat lon latitude longitude anzahl alter`,
	saysThing: `policy pol contract customer client account vehicle veh car building property driver branch agent region area event
		density power vertrag police póliza polizza polis`,
	saysDate:                  "date dates dt datetime timestamp datum dato fecha dátum tarih tarihi дата ημερομηνία 日付 日期 날짜",
	saysDate | saysOccurrence: "dol doa 事故日 発生日",
	saysTime:                  "time period data when periode",
	saysTime | saysOccurrence: "occurred occurrence accident incident acc survenance ocurrencia accadimento unfall eintritt ereignis",
	saysTime | saysHandling: `reported report reporting notified notification opened open closed close closure entered received transaction
		booking melde meldung déclaration`,
	saysYear:                  "year yr yyyy jahr année an año anno ano jaar år rok год 年",
	saysYear | saysOccurrence: "ay",
	saysQuarter:               "quarter qtr quartal trimestre",
	saysMonth:                 "month mon mth mm monat mois mes mese maand måned månad месяц 月",
	saysDay:                   "day dd tag jour día giorno dag день 日",
	saysOtherDate: `birth born dob inception effective expiry expiration renewal valuation evaluation asat asof extract snapshot built
		construction model manufacture registration development dev licence license geburts bau naissance nacimiento`,
	saysCurrency: "currency ccy curr cur währung devise moneda divisa valuta waluta валюта",
	saysRemark:   "note notes remark remarks comment comments description desc text memo bemerkung kommentar commentaire",
	saysNothing:  "of to de du",
}

var senses = func() map[string]sense {
	all := map[string]sense{}
	for s, list := range vocabulary {
		for word := range strings.FieldsSeq(plain(list)) {
			all[word] |= s
		}
	}
	return all
}()

// plain returns a text in lower case, without accents.
func plain(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(s))
}

var (
	humps    = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	brackets = regexp.MustCompile(`\([^)]*\)|\[[^\]]*\]`)
)

// words splits a header such as ClaimAmount or loss_date.
func words(header string) []string {
	header = strings.NewReplacer("#", " # ", "°", "o ", "%", " pct ").Replace(humps.ReplaceAllString(header, "$1 $2"))
	return strings.FieldsFunc(plain(header), func(r rune) bool { return !unicode.IsLetter(r) && r != '#' })
}

// segment splits a word such as claimamount into known ones, or returns nil.
func segment(word string, most int) []string {
	if senses[word] != 0 {
		return []string{word}
	}
	for cut := len(word) - 2; cut >= 2 && most > 1; cut-- {
		if senses[word[:cut]] == 0 {
			continue
		}
		if rest := segment(word[cut:], most-1); rest != nil {
			return append([]string{word[:cut]}, rest...)
		}
	}
	return nil
}

// knownParts returns the known words in a word, or the word itself. A compound takes its sense from its end.
func knownParts(word string) []string {
	if len(word) > 60 {
		return []string{word}
	}
	if parts := segment(word, 4); parts != nil {
		return parts
	}
	for i := 2; i+4 <= len(word); i++ {
		if senses[word[i:]] != 0 {
			return []string{word[:i], word[i:]}
		}
	}
	return []string{word}
}

// qualifiers begin what a header adds after it has named an amount, as in "paid to date" or "loss net of deductible".
var qualifiers = table.Set("as at asat asof to net gross after before excl excluding incl including less xs excess in per with without by")

// meaning returns what a header says. What stands in brackets counts only if the rest says nothing.
func meaning(header string) sense {
	if s := meaningOf(brackets.ReplaceAllString(header, " ")); s != 0 {
		return s
	}
	return meaningOf(header)
}

func meaningOf(header string) (s sense) {
	var parts []string
	for _, word := range words(header) {
		parts = append(parts, knownParts(word)...)
	}
	for i, word := range parts {
		if s.any(saysMoney) && (qualifiers[word] || word == "no" && i < len(parts)-1) {
			break
		}
		own := senses[word] &^ saysNothing
		if word == "as" && i == 0 {
			own = saysOtherDate
		}
		s |= own
	}
	if s.any(saysInsured) && !s.any(saysOccurrence|saysHandling) {
		s |= saysTerm
	}
	return s
}

// namesCurrency reports whether a header holds a currency, as in "Paid (EUR)".
func namesCurrency(header string) bool {
	for word := range strings.FieldsFuncSeq(header, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.Is(unicode.Sc, r) }) {
		if (len(word) >= 3 || word == "$" || word == "£") && table.IsCurrency(word) {
			return true
		}
	}
	return false
}
