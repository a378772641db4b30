/**
 * Everyday words that show what kind of thing a name stands for, in English, Spanish, Portuguese and French.
 * They are general vocabulary, and hold no name. Accents are ignored when they are compared.
 */
import { keyOf } from './gazetteer-format.ts';

const LISTS = {
  /** Forms of address and offices, which are not part of the name that follows. */
  title: `
    mr mrs ms miss dr prof professor sir dame president governor senator sen gov rep representative congressman
    congresswoman gen lt col sgt capt rev reverend minister secretary chancellor premier mayor ambassador speaker judge
    chairman chairwoman chair ceo cfo cto coo vp svp evp director commissioner spokesman spokeswoman attorney sheriff coach leader chief
    officer detective inspector admiral colonel lieutenant sergeant captain commander marshal pope cardinal archbishop
    bishop rabbi imam ayatollah sheikh emperor empress king queen prince princess president-elect pm mp
    sr sra srta dra don doña señor señora presidente presidenta vicepresidente vicepresidenta ministro ministra
    secretario gobernador gobernadora senador senadora diputado diputada alcalde alcaldesa juez jueza canciller papa rey
    reina príncipe princesa monseñor prefeito deputado governador
    mme mlle monsieur madame président présidente ministre maire`,
  /** What may stand before a title as part of it: "Prime Minister". */
  rank: `
    prime vice deputy former ex acting foreign finance defense defence interior home health justice trade energy
    education treasury press executive senior assistant associate supreme crown grand first general lady primer primeiro`,
  /** Nouns for people. The gazetteer has more in English. */
  role: `
    general lord lady duke duchess earl count baron wife husband son daughter brother sister father mother star
    candidate nominee billionaire founder striker midfielder defender forward
    líder portavoz dirigente consejero consejera concejal delegado directora jefe jefa fiscal magistrado abogado
    abogada candidato candidata mandatario embajador intendente coronel capitán teniente comandante obispo arzobispo
    cardenal emperador conde duque marqués escritor escritora poeta periodista actor actriz cantante músico compositor
    pintor artista cineasta filósofo historiador científico profesor profesora doctor doctora empresario fundador
    entrenador técnico seleccionador jugador jugadora futbolista delantero centrocampista portero tenista piloto
    ciclista hijo hija hermano hermana padre madre esposa esposo marido amigo
    treinador jogador ator atriz cantor cantora filho filha irmão
    roi reine empereur pape comte duc évêque député sénateur écrivain poète peintre acteur actrice chanteur chanteuse
    réalisateur compositeur joueur entraîneur fils fille frère sœur père mère épouse`,
  /** What people do, far more often than places or things. */
  speech: `
    said says told tells wrote writes added adds explained explains argued argues asked replied recalled recalls noted
    admitted insisted believes believed thinks thought felt died married met spoke tweeted stated claimed remarked
    commented described resigned retired studied graduated starred sang himself herself
    dijo dice afirmó afirma aseguró asegura explicó explica señaló señala indicó añadió agregó declaró manifestó destacó
    subrayó recordó comentó apuntó precisó insistió consideró opinó sostuvo admitió reconoció expresó respondió escribió
    cree murió nació falleció
    disse diz afirmou explicou morreu déclare déclaré explique affirme écrit estime meurt`,
  /** What a company has or does. */
  corporate: `
    ceo cfo cto coo vp svp evp chairman spokesman spokeswoman spokesperson executive executives employees staff
    customers subscribers users shares stock shareholders investors revenue profits headquarters announced announces
    launched launches unveiled unveils acquired acquires sells fans midfielder striker defender
    presidente presidenta director directora gerente responsable responsables fuentes
    portavoz accionistas acciones filial clientes empleados trabajadores plantilla sede directivos consejero militantes
    afiliados acionistas trabalhadores actionnaires filiale salariés siège`,
  place: `
    city town village county province region district borough township parish territory kingdom republic empire
    prefecture municipality suburb neighborhood neighbourhood capital island islands isle isles peninsula coast bay
    gulf sea ocean strait sound lake river creek canal falls valley canyon mount mt mountain mountains hill hills peak
    range ridge plateau plain plains desert forest park beach cape harbor harbour port fort basin glacier reservoir dam
    street avenue road boulevard highway square bridge tunnel station airport stadium arena castle palace cathedral
    abbey temple tower hall cemetery gardens parkway trail wilderness grove pole inn observatory heights springs hotel theatre theater museum
    ciudad localidad municipio pueblo provincia región comarca distrito barrio condado estado reino república imperio
    isla islas península costa bahía golfo mar océano estrecho lago río valle monte montes sierra cordillera cerro
    volcán delta aldea desierto parque playa cabo puerto calle avenida paseo carretera plaza puente estación aeropuerto estadio
    castillo palacio catedral basílica monasterio cementerio teatro museo
    cidade concelho bairro ilha serra praia rua praça ponte aeroporto
    grand-duché duché ville commune comté canton quartier royaume île îles baie golfe mer détroit lac fleuve rivière vallée mont massif
    forêt parc rue pont gare aéroport stade château palais cathédrale abbaye musée`,
  /** Words that make one place of another: "North Wales". */
  direction: `
    north south east west northern southern eastern western central northeast northwest southeast southwest upper lower
    greater new norte sur este oeste noreste noroeste sureste suroeste sudeste nueva nuevo sul nord sud est ouest`,
  organization: `
    inc corp corporation co company ltd llc plc gmbh ag group holdings communications industries systems technologies motors airlines
    airways railway railways railroad rail electronics telecom films productions pharmaceuticals insurance bank partners associates bros records studios pictures entertainment media press
    publishing network broadcasting television radio news times post journal herald tribune gazette magazine newspaper
    daily university college school academy institute institution laboratory hospital foundation trust society
    association federation confederation union alliance coalition organization organisation party movement front
    council committee commission board agency authority administration bureau office department ministry government
    parliament congress senate assembly cabinet court police army navy force forces corps guard regiment brigade
    battalion division service services fund exchange club team fc afc cf sc united rovers wanderers athletic band
    orchestra firm maker manufacturer retailer airline carrier startup broadcaster publisher label subsidiary charity
    empresa compañía grupo firma multinacional aerolínea banco banca caja editorial cadena diario periódico revista emisora
    agencia universidad facultad escuela colegio instituto academia fundación sociedad asociación federación
    confederación unión alianza coalición organización partido movimiento frente sindicato plataforma coordinadora
    consejo comité comisión junta ayuntamiento diputación municipalidad gobierno ejecutivo administración ministerio
    consejería concejalía secretaría departamento dirección delegación subdelegación oficina servicio parlamento congreso
    senado cámara cortes asamblea tribunal corte audiencia juzgado fiscalía policía guardia ejército armada fuerza
    fuerzas fondo bolsa equipo atlético deportivo racing sporting banda orquesta corporación embajada comisaría consistorio aseguradora inmobiliaria consultora constructora petrolera iglesia unidad jefatura mancomunidad laboratorio gabinete
    polícia autoridade universidade fundação associação federação organização conselho comissão governo assembleia exército sindicato
    congrès église société entreprise groupe banque université école institut académie fondation fédération parti mouvement syndicat
    conseil gouvernement ministère parlement sénat assemblée cour armée agence équipe olympique`,
  /** Events, works, prizes and laws. */
  other: `
    war battle siege revolution crisis treaty agreement accord act law bill code plan project program programme age ages
    operation award awards prize medal trophy cup championship championships games olympics tournament open prix series
    bowl league festival summit day week show film movie album song single novel book game episode season opera
    hurricane storm syndrome disease
    guerra batalla revolución tratado acuerdo pacto convenio ley decreto código constitución estatuto proyecto programa
    operación premio premios trofeo copa liga campeonato mundial juegos torneo vuelta feria cumbre jornadas día semana
    año edad película serie álbum disco canción novela libro obra huracán
    operação prémio prêmio taça lei ano filme
    guerre bataille traité loi coupe championnat jeux tournoi tour chanson roman`,
  /** Prepositions that a place follows more often than anything else does. */
  locative: 'in near across throughout outside around en hacia desde em dans vers',
  article: "the el la los las del al le les du au aux l'",
  of: "of de du d' do da",
};

export type Cue = keyof typeof LISTS;

let cues: Map<string, Cue[]> | undefined;
const NONE: readonly Cue[] = [];

/** The lists that hold a word, by its key. */
export function cuesOf(key: string): readonly Cue[] {
  if (!cues) {
    cues = new Map();
    for (const [cue, list] of Object.entries(LISTS))
      for (const word of list.trim().split(/\s+/).map(keyOf)) cues.set(word, [...(cues.get(word) ?? []), cue as Cue]);
  }
  return cues.get(key) ?? NONE;
}
