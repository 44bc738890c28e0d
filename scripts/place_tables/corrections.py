"""What JMA's tables lack or get wrong. These lists are model-labelled, from general knowledge of Japan."""

# Volcanoes far from any outline, by the municipality (or Tokyo's Hachijo branch) that they belong to.
REMOTE_VOLCANOES = {
    "1340000": ["323", "324", "325", "338"],
    "1342100": ["326", "327", "328", "330", "331", "339", "340", "341"],
    "4736100": ["601"],
    "4738100": ["602"],
}
HACHIJO_BRANCH, HACHIJO_TOWN = "1340000", "1340100"
# Most municipalities that are listed for storm surges alone are inland. These are on the sea, a lagoon
# or a tidal river mouth, or lie at sea level in a delta.
TIDAL = {"佐呂間町", "愛知津島市", "愛西市", "あま市", "蟹江町", "与謝野町", "大阪和泉市"}
TIDAL |= {"日吉津村", "安来市", "北島町", "藍住町", "大川市", "小城市"}
# Wards of the same sort, which that list leaves out because it goes by whole cities.
TIDAL_WARDS = {
    "380": ["浜松市浜名区"],
    "391": ["名古屋市熱田区", "名古屋市中川区", "名古屋市南区"],
    "510": ["大阪市福島区", "大阪市西区", "大阪市浪速区", "大阪市西成区", "大阪市淀川区"],
}
# Hamamatsu's wards until 2023, by the ward that took their stations.
FORMER_CODES = {
    "2213800": ["2213100", "2213200", "2213300", "2213400"],
    "2213900": ["2213500", "2213600"],
    "2214000": ["2213700"],
}
# Name, reading and English where JMA's would not tell a part from its city, or are missing.
RENAMED = {
    "4220201": ("佐世保市（宇久島を除く）", "させぼしうくじまをのぞく", "Sasebo City (except Ukujima)"),
    "4621501": (
        "薩摩川内市（甑島を除く）",
        "さつませんだいしこしきしまをのぞく",
        "Satsumasendai City (except Koshikishima)",
    ),
    "2213800": ("浜松市中央区", "はままつしちゅうおうく", "Chuo Ward, Hamamatsu"),
    "2213900": ("浜松市浜名区", "はままつしはまなく", "Hamana Ward, Hamamatsu"),
    "2214000": ("浜松市天竜区", "はままつしてんりゅうく", "Tenryu Ward, Hamamatsu"),
}
VOLCANO_NICKNAMES = {
    "112": ["昭和新山"],
    "212": ["ざおうざん"],
    "312": ["木曽御嶽山"],
    "315": ["大涌谷"],
    "317": ["三原山", "Miharayama"],
    "323": ["明神礁"],
    "325": ["鳥島", "Torishima"],
    "329": ["Iwo Jima"],
    "350": ["湯釜", "Yugama"],
    "502": ["久住山", "九重連山"],
    "504": ["普賢岳", "雲仙普賢岳", "Fugendake"],
    "552": ["えびの高原", "霧島硫黄山"],
}
ENGLISH_SLIPS = {
    "\u200b": "",
    "Weatern": "Western",
    "Ooita": "Oita",
    "Koushin": "Koshin",
    "Amami- ": "Amami-",
    "Oki Syoto": "Oki Shoto",
    "Bungo Ohno": "Bungo-Ono",
    " · ": " and ",
    "Ward, Sakai City, Osaka": "Ward, Sakai",
    "Shiraishi Ward": "Shiroishi Ward",
    "Jyoto Ward": "Joto Ward",
    "Kokuramimami": "Kokuraminami",
    "Mikurashima": "Mikurajima",
    "Within Area of Tokyo Hachijo Branch Office": "Hachijo Subprefecture",
    "Mt. Kusatsu-Shirane(Mt. Shirane(Yugama Area))": "Kusatsu-Shiranesan (Shiranesan, Yugama Area)",
    "Mt. Kusatsu-Shirane(Mt. Motoshirane)": "Kusatsu-Shiranesan (Motoshiranesan)",
}
