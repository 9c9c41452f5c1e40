//! What stands in for a character that cannot be shown.

use super::accents;

/// What shows where nothing better can.
pub(super) const MARK: char = '?';

/// The next best thing to show. Repeated, it ends at ASCII that every ROM has.
pub(super) fn stand_in(character: char) -> char {
    accents::base_of(character).unwrap_or_else(|| match character {
        // Many Greek and Cyrillic capitals look like Latin ones, and A02 has the rest of Cyrillic.
        'α'..='ω' | 'а'..='я' => char::from_u32(u32::from(character) - 0x20).unwrap_or(MARK),
        'Ơ' => 'O',
        'ơ' => 'o',
        'Ư' => 'U',
        'ư' => 'u',
        'Ǖ' | 'Ǘ' | 'Ǚ' | 'Ǜ' => 'Ü',
        'ǖ' | 'ǘ' | 'ǚ' | 'ǜ' => 'ü',
        'Ẁ'..='ẅ' | 'Ạ'..='ỹ' => with_fewer_marks(character),
        '‐'..='―' | '−' => '-',
        'ʼ' | '‘'..='‛' | '′' => '\'',
        '“'..='‟' | '″' => '"',
        '…' => '.',
        'ヮ' => 'ワ',
        'ヰ' => 'イ',
        'ヱ' => 'エ',
        'ヵ' => 'カ',
        'ヶ' => 'ケ',
        _ => MARK,
    })
}

/// For Vietnamese and Welsh letters, which come as a capital and then its small letter.
fn with_fewer_marks(letter: char) -> char {
    let (capital, small) = match letter {
        'Ẁ'..='ẅ' => ('W', 'w'),
        'Ạ'..='ả' => ('A', 'a'),
        'Ấ'..='ậ' => ('Â', 'â'),
        'Ắ'..='ặ' => ('Ă', 'ă'),
        'Ẹ'..='ẽ' => ('E', 'e'),
        'Ế'..='ệ' => ('Ê', 'ê'),
        'Ỉ'..='ị' => ('I', 'i'),
        'Ọ'..='ỏ' | 'Ớ'..='ợ' => ('O', 'o'),
        'Ố'..='ộ' => ('Ô', 'ô'),
        'Ụ'..='ự' => ('U', 'u'),
        _ => ('Y', 'y'),
    };
    let is_capital = letter as u8 & 1 == 0;
    if is_capital { capital } else { small }
}
