package scenarios

// CompanyTables returns the reference tables of the manual's page on companies, by name.
func CompanyTables() map[string]string {
	groups := ""
	for _, f := range []*form{lineForm, factorsForm, variableForm, eventForm, lossForm, eventTableForm, eventRowForm, yearTableForm} {
		groups += f.table()
	}
	return map[string]string{"groups": groups, "copula": copulas.table()}
}
