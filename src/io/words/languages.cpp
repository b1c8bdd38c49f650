#include "io/words/languages.hpp"

#include <array>

namespace rondo::io {
namespace {

constexpr Language english_words{
    "English",
    "customer: customers, cust, client, clients, account, accounts, acct, site, sites, store, stores, shop, shops, "
    "outlet, outlets, company, business; no: nr, num, number, n°, nº; ref: reference; visit: call, delivery, "
    "collection, drop, stop, job; visits: calls, deliveries, collections, drops, services; frequency: freq, rhythm, "
    "cadence, periodicity; quantity: qty; weight: wt; volume: vol, cube; lat: latitude; lon: longitude, long, lng; "
    "coordinates: coordinate, coord, coords; day: days; date: dates; time: times; window: windows, tw, slot, "
    "timeslot; opening: operating, trading, receiving; open: opens; close: closes, closing; start: begin, begins, "
    "starts, beginning; end: ends, finish; max: maximum; min: minimum; last: previous, prev; vehicle: vehicles, "
    "truck, trucks, lorry, van, vans; driver: drivers, rep, reps, representative, salesman, salesperson, "
    "technician, technicians, engineer, merchandiser, merchandisers, sales rep, sales reps, sales representative, "
    "sales person; week: wk; weeks: wks; month: mth; priority: prio; per week: weekly, pw; per month: monthly; per "
    "year: yearly, annual, annually; per quarter: quarterly; mon: monday; tue: tuesday, tues, tu; wed: wednesday, "
    "weds, we; thu: thursday, thur, thurs, th; fri: friday, fr; sat: saturday, sa; sun: sunday, su; mon: mo; note: "
    "notes, comment, comments, remark, remarks, description, instructions, phone, telephone, tel, mobile, fax, "
    "email, mail, contact, website, zip, postcode, postal, street, house, town, city, state, county, province, "
    "country, region, price, sales, revenue, turnover, invoice, payment, vat, created, updated, modified",
    ""};

constexpr Language german_words{
    "German",
    "customer: Kunde, Kunden, Filiale, Filialen, Firma, Objekt, Objekte; location: Standort, Standorte; no: Nummer; "
    "name: Bezeichnung; lat: Breitengrad, Breite; lon: Längengrad, Länge; coordinates: Koordinaten; frequency: "
    "Rhythmus, Häufigkeit, Frequenz, Turnus, Intervall, Zyklus; visit: Besuch, Lieferung, Liefer, Anliefer, Abhol, "
    "Leerung, Einsatz, Touren; visits: Besuche, Lieferungen, Leerungen; weekday: Wochentag, Wochentage; duration: "
    "Dauer; visit time: Standzeit, Aufenthalt, Abladezeit; time: Zeit, Zeiten; window: Fenster; opening: Öffnung, "
    "Annahme; closed: Ruhetag; open: öffnet; close: schließt; from: von; start: Beginn, Anfang; end: Ende; last: "
    "letzter, letzte; next: nächster, nächste; due: fällig, Termin; date: Datum; priority: Priorität; quantity: "
    "Menge; demand: Bedarf; weight: Gewicht; volume: Volumen; count: Anzahl; vehicle: Fahrzeug, Fahrzeuge, "
    "Fuhrpark, LKW; driver: Fahrer, Mitarbeiter, Außendienst, Techniker; capacity: Kapazität, Nutzlast, Zuladung; "
    "shift: Schicht, Arbeitszeit; working: Arbeit; break: Pause; lunch: Mittag; holidays: Urlaub, Feiertage; "
    "skills: Qualifikation; type: Typ, Art; active: aktiv; class: Klasse; speed: Geschwindigkeit; distance: "
    "Entfernung, Entfernungen, Distanz, Distanzen; travel: Fahr, Fahrt; setting: Einstellung, Einstellungen; value: "
    "Wert; order: Auftrag, Aufträge, Bestell; address: Adresse, Adressen; to: nach; -: geo, geografische; note: "
    "Bemerkung, Hinweis, Hinweise, Notiz, Telefon, PLZ, Ort, Stadt, Straße, Haus, Umsatz, Preis",
    "mon: Montag, montags, Mo; tue: Dienstag, dienstags, Di; wed: Mittwoch, mittwochs, Mi; thu: Donnerstag, "
    "donnerstags, Do; fri: Freitag, freitags, Fr; sat: Samstag, samstags, Sonnabend, Sa; sun: Sonntag, sonntags, "
    "So; weekdays: werktags, wochentags, werktäglich; weekend: Wochenende; ph: Feiertag, feiertags; jan: Januar, "
    "Jänner; feb: Februar; mar: März; may: Mai; jun: Juni; jul: Juli; oct: Oktober, Okt; dec: Dezember, Dez; daily: "
    "täglich; weekly: wöchentlich, wöchentl, wöchig; fortnightly: zweiwöchentlich, vierzehntägig, vierzehntäglich; "
    "every 3 weeks: dreiwöchentlich; monthly: monatlich, monatl, vierwöchentlich; every 2 months: zweimonatlich; "
    "quarterly: vierteljährlich, quartalsweise; half-yearly: halbjährlich; yearly: jährlich; once: einmal, "
    "einmalig; twice: zweimal; thrice: dreimal; never: nie, keine; day: Tag; days: Tage, Tagen, tägig, tägl; week: "
    "Woche, KW; weeks: Wochen; month: Monat, Monats; months: Monate; quarter: Quartal; year: Jahr; every: alle, "
    "jede, jeden, jeder; per: pro, je, die; per month: im Monat; per year: im Jahr; per week: in der Woche; times: "
    "mal; two: zwei; three: drei; four: vier; six: sechs; first: erster, ersten, erste; second: zweiter, zweiten, "
    "zweite; third: dritter, dritten, dritte; fourth: vierter, vierten, vierte; last: letzter, letzten, letzte; "
    "odd: ungerade, ungeraden; even: gerade, geraden; and: und, u.; or: oder; to: bis; from: ab; before: vor; "
    "except: außer; between: zwischen; -: von, Uhr, am, des; closed: geschlossen, Ruhetag; open: geöffnet; all day: "
    "ganztägig, ganztags, durchgehend; morning: vormittags, Vormittag; afternoon: nachmittags, Nachmittag; yes: ja, "
    "j, wahr; no: nein, falsch; high: hoch; normal: mittel; low: niedrig; inactive: inaktiv, gekündigt; total: "
    "Summe, Gesamt, Gesamtsumme, Zwischensumme, Gesamtergebnis; depot: Lager, Betriebshof; hours: Std, Stunde, "
    "Stunden; minutes: Minuten; seconds: Sek, Sekunden; t: Tonnen; pallets: Palette, Paletten; boxes: Karton, "
    "Kartons; crates: Kiste, Kisten; units: Stück, Stk; parcels: Pakete; miles: Meilen"};

constexpr Language french_words{
    "French",
    "customer: magasin, magasins, société, enseigne, point de vente, points de vente; name: nom, raison sociale, "
    "libellé; no: numéro; id: identifiant; coordinates: coordonnées; frequency: fréquence, périodicité, rythme; "
    "visit: visite, passage, livraison, collecte, intervention; visits: visites, passages, livraisons; duration: "
    "durée; time: temps, heure; opening hours: horaire, horaires, heures d'ouverture, horaires d'ouverture; window: "
    "créneau, créneaux, plage horaire; open: ouverture; close: fermeture; closed: jour de fermeture, jours de "
    "fermeture; start: début, départ; end: fin, arrivée; next: prochain, prochaine; due: échéance; priority: "
    "priorité; quantity: quantité, qté; demand: demande; weight: poids; count: nombre, nb; vehicle: véhicule, "
    "véhicules, camion, camions, flotte; driver: chauffeur, chauffeurs, commercial, commerciaux, technicien, "
    "techniciens; capacity: capacité, charge utile; working: travail, travaillés; break: pause; holidays: congés; "
    "skills: compétences; speed: vitesse; status: statut; active: actif; class: classe; travel: trajet; setting: "
    "paramètre, paramètres, réglages; value: valeur; order: commande, commandes; address: adresse, adresses; from: "
    "origine; to: vers; note: remarque, remarques, commentaire, téléphone, ville, rue, prix",
    "mon: lundi, lundis, lun, lu; tue: mardi, mardis, mar, ma; wed: mercredi, mercredis, mer, me; thu: jeudi, "
    "jeudis, jeu, je; fri: vendredi, vendredis, ven, ve; sat: samedi, samedis, sam; sun: dimanche, dimanches, dim, "
    "di; weekdays: en semaine, jours ouvrés; ph: jours fériés, fériés; jan: janvier, janv; feb: février, févr; "
    "march: mars; apr: avril, avr; may: mai; jun: juin; jul: juillet, juil; aug: août; sep: septembre; oct: "
    "octobre; nov: novembre; dec: décembre; daily: quotidien, quotidienne, journalier, tous les jours; weekly: "
    "hebdomadaire, hebdo; twice a week: bihebdomadaire; fortnightly: quinzaine, tous les 15 jours, tous les quinze "
    "jours, une semaine sur deux, 1 semaine sur 2; twice a month: bimensuel, bimensuelle; monthly: mensuel, "
    "mensuelle; every 2 months: bimestriel, bimestrielle; quarterly: trimestriel, trimestrielle; half-yearly: "
    "semestriel, semestrielle; yearly: annuel, annuelle; once: une fois, ponctuel, unique; never: jamais, aucune; "
    "day: jour; days: jours; week: semaine, sem; weeks: semaines; month: mois; quarter: trimestre; year: an, année; "
    "every: tous les, toutes les, chaque; per: par; times: fois; two: deux; three: trois; four: quatre; first: "
    "premier, 1er; second: deuxième, 2e, 2ème; third: troisième, 3e, 3ème; fourth: quatrième, 4e, 4ème; last: "
    "dernier, dernière; odd: impaire, impaires; even: paire, paires; and: et; or: ou; to: à, au; until: jusqu'à; "
    "from: à partir de, dès; before: avant; after: après; except: sauf; between: entre; -: de, du, le, la, les, "
    "des, d', l'; closed: fermé, fermée; open: ouvert; 24/7: 24h/24; all day: toute la journée; noon: midi; "
    "midnight: minuit; morning: matin; afternoon: après-midi; yes: oui, vrai; no: non, faux; high: haute, élevée; "
    "normal: normale, moyenne; low: basse, faible; inactive: inactif; total: somme, sous-total; depot: entrepôt; "
    "hours: heures; minutes: mn; seconds: secondes; pallets: palette, palettes; crates: caisses; parcels: colis; "
    "units: unités; bins: bacs"};

constexpr Language spanish_words{
    "Spanish",
    "customer: cliente, clientes, tienda, tiendas, empresa, punto de venta, puntos de venta; name: nombre, razón "
    "social; no: número, nro; code: código, cod, clave; lat: latitud; lon: longitud; coordinates: coordenadas, "
    "coordenada; location: ubicación; frequency: frecuencia, periodicidad; visit: visita, entrega, reparto, "
    "recogida; visits: visitas, entregas; service: servicio, atención; unloading: descarga; duration: duración; "
    "time: tiempo, hora; opening hours: horario, horarios, horario de atención, horario de apertura; window: "
    "ventana, ventana horaria, franja horaria; open: apertura, abre; close: cierre, cierra; start: inicio, salida; "
    "end: fin; next: próxima, próximo; date: fecha; due: vencimiento; weekday: día de la semana, días de la semana; "
    "priority: prioridad; quantity: cantidad; demand: demanda; load: carga; weight: peso; volume: volumen; vehicle: "
    "vehículo, vehículos, camión, camiones, flota; driver: conductor, conductores, vendedor, vendedores, "
    "repartidor, chofer; capacity: capacidad; shift: turno, jornada; working: laborables, trabajo; break: descanso; "
    "holidays: vacaciones; skills: habilidades; type: tipo; speed: velocidad; active: activo; class: clase; "
    "distance: distancia, distancias; travel: viaje; setting: ajustes, configuración, parámetros; value: valor; "
    "order: pedido, pedidos; address: dirección, direcciones; from: origen; to: destino; note: nota, notas, "
    "observaciones, teléfono, ciudad, población, calle, precio",
    "mon: lunes, lun, lu, l; tue: martes, mar, ma, m; wed: miércoles, mié, mi, x; thu: jueves, jue, ju, j; fri: "
    "viernes, vie, vi, v; sat: sábado, sábados, sáb, s; sun: domingo, domingos, dom, do, d; weekdays: entre semana, "
    "días laborables; weekend: fin de semana, fines de semana; ph: festivos; jan: enero, ene; feb: febrero; march: "
    "marzo; apr: abril, abr; may: mayo; jun: junio; jul: julio; aug: agosto, ago; sep: septiembre; oct: octubre; "
    "nov: noviembre; dec: diciembre, dic; daily: diario, diaria, todos los días, a diario; weekly: semanal, "
    "semanalmente; fortnightly: quincenal, quincena, cada 15 días, cada quince días; biweekly: bisemanal; monthly: "
    "mensual, mensualmente; twice a month: bimensual; every 2 months: bimestral; quarterly: trimestral; "
    "half-yearly: semestral; yearly: anual; once: una vez, única, puntual; never: nunca, ninguna; day: día; days: "
    "días; week: semana; weeks: semanas; month: mes; months: meses; quarter: trimestre; year: año; every: cada, "
    "todos los, todas las; per: por; per week: a la semana; per month: al mes; per year: al año; x per: x por, x/; "
    "x per week: x a la semana, x semana, x semanal; x per month: x al mes, x mes; times: veces, vez; two: dos; "
    "three: tres; four: cuatro; first: primer, primero, 1er; second: segundo; third: tercer, tercero, 3er; fourth: "
    "cuarto; last: último, última; odd: impar, impares; even: par, pares; and: y; or: o; to: a, a las, al; until: "
    "hasta, hasta las; from: desde, desde las; before: antes; after: después; except: excepto, salvo; between: "
    "entre; -: de, del, el, la, las, los, hs; closed: cerrado, cerrada; open: abierto; all day: todo el día; noon: "
    "mediodía; morning: mañana; afternoon: tarde; yes: sí, verdadero; no: falso; high: alta, alto; normal: media, "
    "medio; low: baja, bajo; inactive: inactivo; total: suma; depot: almacén, depósito; hours: horas; minutes: "
    "minutos; seconds: segundos; t: toneladas; l: litros; pallets: palés, palets; boxes: cajas; parcels: bultos, "
    "paquetes; units: unidades, uds; miles: millas"};

constexpr Language portuguese_words{
    "Portuguese",
    "customer: cliente, clientes, loja, lojas, empresa, ponto de venda, PDV; name: nome, razão social, nome "
    "fantasia; no: número; code: código, cod; coordinates: coordenadas; location: localização; frequency: "
    "frequência, periodicidade; visit: visita, entrega, coleta, recolha; visits: visitas, entregas; service: "
    "serviço, atendimento; duration: duração; time: tempo, hora; opening hours: horário, horários, horário de "
    "funcionamento, horário de atendimento; window: janela; open: abertura, abre; close: fecho, fechamento, fecha; "
    "start: início, saída; end: fim; next: próxima, próximo; date: data; due: vencimento, prazo; weekday: dia da "
    "semana, dias da semana; priority: prioridade; quantity: quantidade, qtd, qtde; demand: demanda; load: carga; "
    "weight: peso; vehicle: veículo, veículos, viatura, viaturas, caminhão, frota; driver: motorista, motoristas, "
    "vendedor, vendedores, promotor; capacity: capacidade; shift: turno, jornada; working: trabalho; break: pausa; "
    "lunch: almoço; holidays: férias; type: tipo; speed: velocidade; active: ativo; class: classe; distance: "
    "distância, distâncias; travel: viagem; setting: configurações, definições, parâmetros; value: valor; order: "
    "pedido, pedidos; address: endereço, endereços, morada; from: origem; to: destino, para; note: nota, notas, "
    "observações, obs, telefone, cidade, bairro, rua, CEP, preço",
    "mon: segunda, segundas, segunda-feira, seg, 2a, 2a-feira, 2a feira; tue: terça, terças, terça-feira, ter, 3a, "
    "3a-feira, 3a feira; wed: quarta, quartas, quarta-feira, qua, 4a, 4a-feira, 4a feira; thu: quinta, quintas, "
    "quinta-feira, qui, 5a, 5a-feira, 5a feira; fri: sexta, sextas, sexta-feira, sex, 6a, 6a-feira, 6a feira; sat: "
    "sábado, sábados, sáb; sun: domingo, domingos, dom; weekdays: dias úteis; weekend: fim de semana; ph: feriados; "
    "jan: janeiro; feb: fevereiro, fev; march: março; apr: abril, abr; may: maio, mai; jun: junho; jul: julho; aug: "
    "agosto, ago; sep: setembro, set; oct: outubro, out; nov: novembro; dec: dezembro, dez; daily: diário, diária, "
    "diariamente, todos os dias; weekly: semanal, semanalmente; fortnightly: quinzenal, quinzenalmente, a cada 15 "
    "dias, de 15 em 15 dias; twice a week: bissemanal; monthly: mensal, mensalmente; every 2 months: bimestral; "
    "quarterly: trimestral; half-yearly: semestral; yearly: anual; once: uma vez, única, pontual; never: nunca, "
    "nenhuma; day: dia; days: dias; week: semana; weeks: semanas; month: mês; months: meses; quarter: trimestre; "
    "year: ano; every: cada, a cada, toda, todo, todas as, todos os; per: por; per week: na semana; per month: ao "
    "mês; times: vezes, vez; two: dois, duas; three: três; four: quatro; first: primeira, primeiro; third: "
    "terceira, terceiro; last: última, último; odd: ímpar, ímpares; even: par, pares; and: e; or: ou; to: a, às, "
    "ao; until: até, até às; from: a partir das, desde; before: antes; after: após; except: exceto; between: entre; "
    "-: de, da, das, do; closed: fechado, encerrado; open: aberto; all day: dia todo; noon: meio-dia; morning: "
    "manhã; afternoon: tarde; yes: sim, verdadeiro; no: não, falso; high: alta, alto; normal: média, médio; low: "
    "baixa, baixo; inactive: inativo; total: soma; depot: armazém, depósito; hours: horas; minutes: minutos; "
    "seconds: segundos; t: toneladas; l: litros; pallets: paletes; boxes: caixas; units: unidades"};

constexpr Language dutch_words{
    "Dutch",
    "customer: klant, klanten, winkel, winkels, bedrijf, relatie, debiteur, filiaal; location: locatie, locaties; "
    "name: naam; no: nummer; lat: breedtegraad, breedte; lon: lengtegraad, lengte; coordinates: coördinaten; "
    "frequency: frequentie, ritme; visit: bezoek, levering, lever, aflever, bezorg, lediging; visits: bezoeken, "
    "leveringen; weekday: weekdag; duration: duur; time: tijd, tijden; unloading: los; window: venster; opening "
    "hours: openingsuren; close: sluit, sluiting; from: van; end: eind, einde; next: volgend, volgende; date: "
    "datum; priority: prioriteit; quantity: hoeveelheid; demand: vraag; weight: gewicht; count: aantal; vehicle: "
    "voertuig, voertuigen, wagen, wagens, wagenpark; driver: chauffeur, chauffeurs, monteur, monteurs, "
    "vertegenwoordiger; capacity: capaciteit, laadvermogen; shift: dienst, werktijd, werktijden; working: werk; "
    "break: pauze; holidays: vakantie; type: soort; speed: snelheid; active: actief; class: klasse; distance: "
    "afstand, afstanden; travel: reis, rij; setting: instelling, instellingen; value: waarde; address: adres, "
    "adressen; to: naar; note: opmerking, opmerkingen, telefoon, plaats, stad, straat, huis, prijs",
    "mon: maandag, maandags, ma; tue: dinsdag, dinsdags, di; wed: woensdag, woensdags, wo, woe; thu: donderdag, "
    "donderdags, do; fri: vrijdag, vrijdags, vr, vrij; sat: zaterdag, zaterdags, za, zat; sun: zondag, zondags, zo; "
    "weekdays: op werkdagen, doordeweeks; ph: feestdagen; jan: januari; feb: februari; mar: maart, mrt; may: mei; "
    "jun: juni; jul: juli; aug: augustus; oct: oktober, okt; daily: dagelijks; weekly: wekelijks; fortnightly: "
    "tweewekelijks, om de week, om de andere week, veertiendaags; every 3 weeks: driewekelijks; monthly: "
    "maandelijks, vierwekelijks; every 2 months: tweemaandelijks; quarterly: driemaandelijks; half-yearly: "
    "halfjaarlijks; yearly: jaarlijks; once: eenmalig, eenmaal, eens, een keer; twice: tweemaal; thrice: driemaal; "
    "never: nooit, geen; day: dag; days: dagen; weeks: weken; month: maand; months: maanden; quarter: kwartaal; "
    "year: jaar; every: elke, iedere, elk, om de; per: in de; times: keer, maal; two: twee; three: drie; four: "
    "vier; six: zes; first: eerste, 1e; second: tweede, 2e; third: derde, 3e; fourth: vierde, 4e; last: laatste; "
    "odd: oneven; and: en; or: of; to: tot, t/m, tot en met; from: vanaf; before: voor; after: na; except: behalve; "
    "between: tussen; -: van, de, op; closed: gesloten, dicht; open: geopend; all day: hele dag; morning: ochtend; "
    "afternoon: middag; yes: ja, j, waar; no: nee, onwaar; high: hoog; normal: normaal, gemiddeld; low: laag; "
    "inactive: inactief; total: totaal, subtotaal, eindtotaal; depot: magazijn; hours: uur, uren; minutes: minuten; "
    "seconds: seconden; boxes: dozen; crates: kratten; parcels: colli, pakketten; units: stuks"};

constexpr Language italian_words{
    "Italian",
    "customer: cliente, clienti, negozio, negozi, azienda, punto vendita, punti vendita; name: nome, ragione "
    "sociale; no: numero; code: codice, cod; lat: latitudine; lon: longitudine; location: posizione; frequency: "
    "frequenza, periodicità, cadenza; visit: visita, consegna, passaggio, ritiro; visits: visite, consegne, "
    "passaggi; service: servizio; visit time: sosta, tempo di sosta; unloading: scarico; duration: durata; time: "
    "tempo, ora; opening hours: orario, orari, orario di apertura, orari di apertura; window: finestra, fascia "
    "oraria, finestra oraria; open: apertura; close: chiusura; closed: giorno di chiusura, giorni di chiusura; "
    "start: inizio, partenza; end: fine; next: prossima, prossimo; date: data; due: scadenza; weekday: giorno della "
    "settimana; priority: priorità; quantity: quantità, qtà; demand: domanda; load: carico; weight: peso; vehicle: "
    "veicolo, veicoli, mezzo, mezzi, flotta; driver: autista, autisti, agente, agenti; capacity: capacità, portata; "
    "shift: turno; working: lavorativi, lavoro; break: pausa; lunch: pranzo; holidays: ferie; skills: competenze; "
    "type: tipo; speed: velocità; active: attivo; class: classe; distance: distanza, distanze; travel: viaggio, "
    "percorrenza; setting: impostazioni, parametri; value: valore; order: ordine, ordini; address: indirizzo, "
    "indirizzi; from: origine; to: destinazione; note: nota, telefono, città, comune, via, CAP, prezzo",
    "mon: lunedì, lun, lu; tue: martedì, mar, ma; wed: mercoledì, mer, me; thu: giovedì, gio, gi; fri: venerdì, "
    "ven, ve; sat: sabato, sab; sun: domenica, dom, do; weekdays: feriali, giorni feriali; weekend: fine settimana; "
    "ph: festivi; jan: gennaio, gen; feb: febbraio; march: marzo; apr: aprile; may: maggio, mag; jun: giugno, giu; "
    "jul: luglio, lug; aug: agosto, ago; sep: settembre, set; oct: ottobre, ott; nov: novembre; dec: dicembre, dic; "
    "daily: giornaliero, giornaliera, quotidiana, quotidiano, tutti i giorni; weekly: settimanale; biweekly: "
    "bisettimanale; fortnightly: quindicinale, ogni 15 giorni, a settimane alterne; monthly: mensile; twice a "
    "month: bimensile; every 2 months: bimestrale; quarterly: trimestrale; half-yearly: semestrale; yearly: "
    "annuale; once: una volta, una tantum; never: mai, nessuna; day: giorno; days: giorni, gg; week: settimana; "
    "weeks: settimane; month: mese; months: mesi; quarter: trimestre; year: anno; every: ogni, tutti i, tutte le; "
    "per week: a settimana, alla settimana; per month: al mese; per year: all'anno; times: volte, volta; two: due; "
    "three: tre; four: quattro; first: primo, prima; second: secondo; third: terzo; fourth: quarto; last: ultimo, "
    "ultima; odd: dispari; even: pari; and: e; or: o, oppure; to: a, al, alle; until: fino alle, entro le; after: "
    "dopo le; except: tranne, escluso; between: tra; -: da, dal, dalle, di, del, della, il, le; closed: chiuso, "
    "chiusa; open: aperto; all day: tutto il giorno; noon: mezzogiorno; morning: mattina, mattino; afternoon: "
    "pomeriggio; yes: sì, vero; no: falso; high: alta, alto; normal: normale, media; low: bassa, basso; inactive: "
    "inattivo; total: totale, somma; depot: deposito, magazzino; hours: ore; minutes: minuti; seconds: secondi; t: "
    "tonnellate; l: litri; pallets: bancali; boxes: scatole; crates: casse; parcels: colli; units: pezzi"};

constexpr std::array all_languages{english_words,    german_words, french_words, spanish_words,
                                   portuguese_words, dutch_words,  italian_words};

}  // namespace

std::span<const Language> languages() { return all_languages; }

}  // namespace rondo::io
